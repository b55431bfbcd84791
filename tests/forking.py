"""Trying changed source in a fork of this process, which leaves the files and the parent alone."""

import os
import pickle
import resource
import sys
from importlib.machinery import PathFinder, SourceFileLoader

_MOST_BYTES = 6 << 30


def in_fork(work):
    """What `work()` returns, or None if it raises or dies. It can print nothing."""
    ours, theirs = os.pipe()
    if not (child := os.fork()):
        try:
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
            with os.fdopen(theirs, "wb") as pipe:
                pickle.dump(work(), pipe)
        finally:
            os._exit(0)
    os.close(theirs)
    with os.fdopen(ours, "rb") as pipe:
        sent = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(sent) if sent else None


def import_anew_with(module, source):
    """Forget the project's modules; when `module` is next imported, it has this source."""
    for name in list(sys.modules):
        if name.partition(".")[0] in ("oracle", "tests", "properties"):
            del sys.modules[name]
    sys.meta_path.insert(0, PathFinder)  # ahead of pytest, which would load the file itself
    load = SourceFileLoader.get_code

    def load_changed(loader, fullname):
        is_changed = fullname == f"oracle.{module}"
        return compile(source, loader.path, "exec") if is_changed else load(loader, fullname)

    SourceFileLoader.get_code = load_changed
