"""The paper's worked examples, evolved and drawn by the engine from Hamiltonian and state alone."""

from oracle.exact.scalar import PI
from oracle.operators.system import SpinSystem
from oracle.plots.motion import plot_curves, plot_evolution
from oracle.reporting.model import Figure
from oracle.workers import Advance, Tell, run_all

_DPI = 80
_CNOT, _SUPERPOSITION = "I1b I2x + I1z/2", "(|aa> + |ba>)/sqrt(2)"
_HALF_TURN, _QUARTERS = (0, PI / 2, PI), (0, "1/4", "1/2")
# Caption, number of spins, Hamiltonian, state and times, with omega = nu = 1.
_EXAMPLES = (
    ("Sec. 2.1: Ix precesses under Iz.", 1, "Iz", "Ix", _HALF_TURN),
    (
        "Sec. 2.2: a coupling of ν = 1 turns I1x into antiphase.",
        2,
        "pi 2 I1z I2z",
        "I1x",
        _QUARTERS,
    ),
    ("Sec. 4.1.1: the CNOT gate takes βα to ββ.", 2, _CNOT, "|ba>", _HALF_TURN),
    (
        "Sec. 4.1.2: the same gate makes a Bell state, a sum of four products.",
        2,
        _CNOT,
        _SUPERPOSITION,
        (0, PI),
    ),
    (
        "Sec. 4.2: the middle spin of three, with ν = 1.",
        3,
        "pi (2 I1z I2z + 2 I2z I3z)",
        "I2x",
        _QUARTERS,
    ),
    ("Sec. 5.4.1: the coherence I- keeps its shape and gains a phase.", 1, "Iz", "I-", _HALF_TURN),
)


def _figure(index: int, tell: Tell) -> Figure:
    tell(f"figure {index + 1}")
    if index < len(_EXAMPLES):
        caption, spins, hamiltonian, state, times = _EXAMPLES[index]
        read = SpinSystem(*["1/2"] * spins).operator
        return Figure(caption, plot_evolution(read(hamiltonian), read(state), times).png(_DPI))
    read = SpinSystem("1/2", "1/2").operator
    curve = plot_curves(read(_CNOT), read(_SUPERPOSITION), PI, entropy=[1], points=33)
    return Figure("Sec. 4.1.2: entanglement grows during the gate.", curve.png(_DPI))


def worked_examples(jobs: int | None, advance: Advance) -> tuple[Figure, ...]:
    return tuple(run_all(_figure, range(len(_EXAMPLES) + 1), jobs, advance))
