import numpy as np
import qutip

from oracle.phase_space import grid


def test_dense_state_on_a_grid(speedup, record):
    theta, phi = np.linspace(0, np.pi, 64), np.linspace(0, 2 * np.pi, 128)
    state = qutip.rand_dm(41, density=1, seed=0)
    our_grids, their_grids = [], []

    def ours():
        # The tables for this J are made anew, as on a first call.
        grid._polar_kernel.cache_clear()
        grid._jx_eigenvectors.cache_clear()
        our_grids.append(grid.wigner_grid(state.full(), theta, phi))

    def theirs():
        their_grids.append(qutip.spin_wigner(state, theta, phi)[0].T)

    ratio = speedup(ours, theirs, rounds=1)  # QuTiP takes most of a minute.
    work = "Wigner function of a dense J = 20 state on a 64 x 128 grid"
    record(work, ratio, "times as fast as QuTiP", at_least=20)
    record(f"{work}: stated error", max(found.error for found in our_grids), "at most")
    for found, peer in zip(our_grids, their_grids, strict=True):
        assert abs(found.values - peer).max() < 1e-9
