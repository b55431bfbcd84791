"""Exact spin coefficients, Wigner functions and star products.

Every answer is exact, or a ball certain to hold the true value, or refused with a reason.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from oracle.version import __version__ as __version__

if TYPE_CHECKING:
    from oracle.bounds import limits as limits
    from oracle.coupling.clebsch_gordan import clebsch_gordan as clebsch_gordan
    from oracle.coupling.families import clebsch_gordan_every_j as clebsch_gordan_every_j
    from oracle.coupling.families import clebsch_gordan_every_m1 as clebsch_gordan_every_m1
    from oracle.coupling.families import wigner_3j_every_j3 as wigner_3j_every_j3
    from oracle.coupling.families import wigner_3j_every_m1 as wigner_3j_every_m1
    from oracle.coupling.families import wigner_6j_every_j3 as wigner_6j_every_j3
    from oracle.coupling.gaunt import gaunt as gaunt
    from oracle.coupling.harmonics import spherical_harmonic as spherical_harmonic
    from oracle.coupling.nine_j import wigner_9j as wigner_9j
    from oracle.coupling.rotation import wigner_D as wigner_D
    from oracle.coupling.rotation import wigner_d as wigner_d
    from oracle.coupling.six_j import racah_w as racah_w
    from oracle.coupling.six_j import wigner_6j as wigner_6j
    from oracle.coupling.structure import lambda_coefficient as lambda_coefficient
    from oracle.coupling.structure import q_coefficient as q_coefficient
    from oracle.coupling.structure import q_prime_coefficient as q_prime_coefficient
    from oracle.coupling.structure import u_coefficient as u_coefficient
    from oracle.coupling.structure import z_coefficient as z_coefficient
    from oracle.coupling.three_j import wigner_3j as wigner_3j
    from oracle.errors import InputError as InputError
    from oracle.errors import LimitError as LimitError
    from oracle.errors import OracleError as OracleError
    from oracle.errors import UndecidedError as UndecidedError
    from oracle.exact.ball import Ball as Ball
    from oracle.exact.scalar import Scalar as Scalar
    from oracle.exact.signed_root import SignedRoot as SignedRoot
    from oracle.operators.operator import Operator as Operator
    from oracle.operators.propagators import evolve_matrix as evolve_matrix
    from oracle.operators.system import SpinSystem as SpinSystem
    from oracle.phase_space.coherent import glauber as glauber
    from oracle.phase_space.coherent import husimi as husimi
    from oracle.phase_space.evolution.evolve import evolve as evolve
    from oracle.phase_space.evolution.evolve import evolve_sequence as evolve_sequence
    from oracle.phase_space.evolution.evolve import taylor_coefficients as taylor_coefficients
    from oracle.phase_space.grid import wigner_grid as wigner_grid
    from oracle.phase_space.kernel import wigner_kernel as wigner_kernel
    from oracle.phase_space.moyal import moyal_rhs as moyal_rhs
    from oracle.phase_space.transform import WignerFunction as WignerFunction
    from oracle.phase_space.transform import wigner as wigner
    from oracle.reporting.plots.motion import plot_curves as plot_curves
    from oracle.reporting.plots.motion import plot_evolution as plot_evolution
    from oracle.reporting.plots.picture import Picture as Picture
    from oracle.reporting.plots.products import props as props
    from oracle.reporting.plots.still import plot as plot

# Names load on first use, so that one coefficient does not pay for the whole engine.
_HOMES = {
    "limits": "bounds",
    "InputError": "errors",
    "LimitError": "errors",
    "OracleError": "errors",
    "UndecidedError": "errors",
    "Ball": "exact.ball",
    "Scalar": "exact.scalar",
    "SignedRoot": "exact.signed_root",
    "clebsch_gordan": "coupling.clebsch_gordan",
    "wigner_3j": "coupling.three_j",
    "wigner_6j": "coupling.six_j",
    "racah_w": "coupling.six_j",
    "wigner_9j": "coupling.nine_j",
    "gaunt": "coupling.gaunt",
    "wigner_d": "coupling.rotation",
    "wigner_D": "coupling.rotation",
    "spherical_harmonic": "coupling.harmonics",
    "q_coefficient": "coupling.structure",
    "q_prime_coefficient": "coupling.structure",
    "z_coefficient": "coupling.structure",
    "u_coefficient": "coupling.structure",
    "lambda_coefficient": "coupling.structure",
    "clebsch_gordan_every_j": "coupling.families",
    "clebsch_gordan_every_m1": "coupling.families",
    "wigner_3j_every_j3": "coupling.families",
    "wigner_3j_every_m1": "coupling.families",
    "wigner_6j_every_j3": "coupling.families",
    "SpinSystem": "operators.system",
    "Operator": "operators.operator",
    "wigner": "phase_space.transform",
    "WignerFunction": "phase_space.transform",
    "husimi": "phase_space.coherent",
    "glauber": "phase_space.coherent",
    "wigner_kernel": "phase_space.kernel",
    "moyal_rhs": "phase_space.moyal",
    "evolve": "phase_space.evolution.evolve",
    "evolve_sequence": "phase_space.evolution.evolve",
    "taylor_coefficients": "phase_space.evolution.evolve",
    "evolve_matrix": "operators.propagators",
    "wigner_grid": "phase_space.grid",
    "plot": "reporting.plots.still",
    "plot_evolution": "reporting.plots.motion",
    "plot_curves": "reporting.plots.motion",
    "props": "reporting.plots.products",
    "Picture": "reporting.plots.picture",
}

__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'oracle' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"oracle.{_HOMES[name]}"), name)
        return value
