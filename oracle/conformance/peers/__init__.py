"""Built-in adapters. Each is an ordinary adapter file, NAME_adapter.py, run in a child process."""

# Each name, and the command that installs what its adapter needs.
PEERS = {
    "gsl": "apt-get install libgsl-dev",
    "qutip": "pip install qutip",
    "scipy": "pip install scipy",
    "spherical": "pip install spherical",
    "sympy": "pip install sympy",
    "wignernj": "pip install wignernj",
    "wigners": "pip install wigners",
    "wigxjpf": "pip install pywigxjpf",
}
