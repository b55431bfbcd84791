"""CPU time and memory, which a busy machine disturbs less than it does the wall clock."""

import resource
import subprocess
import sys
import time

# Not getrusage: its peak survives exec, so a child would report the size of pytest.
_PRINT_PEAK = "print(next(l for l in open('/proc/self/status') if l.startswith('VmHWM')))"


def cpu_clock():
    """CPU seconds so far, of this process and of the children that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def cpu_seconds(work):
    start = cpu_clock()
    work()
    return cpu_clock() - start


def run_alone(source):
    """(CPU seconds, peak megabytes) of Python source in a process of its own. Linux only."""
    start = cpu_clock()
    command = [sys.executable, "-c", f"{source}\n{_PRINT_PEAK}"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return cpu_clock() - start, int(output.split()[-2]) * 1024 / 10**6
