"""The lines of a signal under a numeric Hamiltonian."""

from oracle.exact.ball import Ball
from oracle.exact.rounding import require_digits
from oracle.operators.certified import certified
from oracle.operators.certified_sum import operator_of, require_numbers
from oracle.operators.decomposition import decomposition_work, require_work
from oracle.operators.internal import sizes_of
from oracle.operators.linear import require_same_system
from oracle.operators.lines import certified_lines
from oracle.operators.products import require_matrix_size
from oracle.operators.trajectories import Generator, Trajectory
from oracle.phase_space.evolution.arguments import read_hamiltonian, read_state
from oracle.phase_space.evolution.certified_result import Observable


def spectrum(
    W_H: Observable,
    W_rho: Observable,
    observable: Observable,
    digits: int = 50,
) -> list[tuple[Ball, Ball]]:
    """Return the certified lines of tr(A rho(t)) = sum of intensity x exp(i omega t).

    The Hamiltonian may have any degeneracy. Frequencies closer than about 10^-(digits + 10) of its
    largest eigenvalue are one line: its intensity is their sum, and the ball of its omega holds
    them all. A line whose intensity cannot be told from 0, and is certainly below 10^-digits x |A|
    |rho| in the Frobenius norm, is left out.

    Parameters
    ----------
    W_H : WignerFunction or Operator, exact or certified
        The Hamiltonian, without symbols, in radians per unit of time. If it is Hermitian only to
        within the rounding of doubles, its Hermitian part is used.
    W_rho : WignerFunction or Operator, exact or certified
        The state at t = 0, such as the result of some pulses.
    observable : WignerFunction or Operator, exact or certified
        A. In NMR it is the sum of I+ over the spins.
    digits : int
        How many digits the balls print, and how close two lines may be.

    Returns
    -------
    list of (Ball, Ball)
        Each (omega, intensity), by rising omega. An intensity may be complex.

    Raises
    ------
    InputError
        If H is not Hermitian, the systems differ, or there is a symbol.
    LimitError
        Past the limit `dimension` or `evolution_work`.

    Examples
    --------
    >>> pair = oracle.SpinSystem("1/2", "1/2")
    >>> H, rho = (oracle.wigner(pair.operator(a)) for a in ("4 I1z + 3 I1.I2", "I1x + I2x"))
    >>> lines = oracle.spectrum(H, rho, pair.operator("I1+ + I2+"))
    >>> [(float(omega), float(intensity)) for omega, intensity in lines]
    [(-2.0, 0.2), (1.0, 0.8), (3.0, 0.8), (6.0, 0.2)]
    """
    require_digits(digits)
    state = read_state(W_rho)
    hamiltonian = read_hamiltonian(W_H, state.system)
    require_numbers(hamiltonian, "W_H")
    require_matrix_size(sizes_of(state.system))
    generator = Generator(hamiltonian.operator())
    require_work(decomposition_work(generator.blocks))
    start = certified(state.operator(), digits, "W_rho")
    observed = certified(operator_of(observable), digits, "the observable")
    require_same_system(start.system, observed.system)
    trajectory = Trajectory(generator, start, digits)
    return certified_lines(trajectory, observed, digits)
