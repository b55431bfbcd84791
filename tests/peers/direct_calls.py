"""Each library called as its users would call it, with none of our adapters.

For each peer there is a function that imports it, and returns its calls by our names.
"""

import ctypes
import ctypes.util
from math import cos, sin

import mpmath
import numpy as np


def _twice(momenta):
    return [int(2 * value) for value in momenta]


def _degrees_and_orders(l_max):
    return [(l, m) for l in range(l_max + 1) for m in range(-l, l + 1)]


def arc():
    from arc import CG, Wigner3j, Wigner6j, WignerDmatrix

    def D(j, alpha, beta, gamma):
        return np.flip(WignerDmatrix(theta=beta, phi=alpha, gamma=gamma).get(j).toarray())

    return {
        "clebsch_gordan": CG,
        "wigner_3j": Wigner3j,
        "wigner_6j": Wigner6j,
        "wigner_d": lambda j, m1, m2, beta: D(j, 0, beta, 0)[int(j - m1), int(j - m2)],
        "wigner_D_matrix": D,
    }


def ducc0():
    from ducc0.misc import wigner3j_int

    return {
        "wigner_3j": lambda a, b, c, _, mb, mc: wigner3j_int(b, c, mb, mc)[1][a - b - c - 1],
        "wigner_3j_every_j3": lambda *momenta: wigner3j_int(*momenta)[1],
    }


def gsl():
    library = ctypes.CDLL(ctypes.util.find_library("gsl"))

    def plain(name):
        """With GSL's own error handler, so that it aborts where it declines."""
        function = library[f"gsl_sf_coupling_{name}"]
        function.restype = ctypes.c_double
        return lambda *momenta: function(*_twice(momenta))

    return {f"wigner_{n}": plain(n) for n in ("3j", "6j", "9j")} | {"racah_w": plain("RacahW")}


def py3nj():
    from py3nj import clebsch_gordan, wigner3j, wigner6j, wigner9j

    def every_j3(a, b, d, e, f):
        """Each symbol by itself, with the third j in the first place."""
        c = np.arange(max(abs(a - b), abs(d - e)), min(a + b, d + e) + 1, 2)
        return wigner6j(c, a, b, f, d, e)

    return {
        "clebsch_gordan": lambda *momenta: clebsch_gordan(*_twice(momenta[::2] + momenta[1::2])),
        "wigner_3j": lambda *momenta: wigner3j(*_twice(momenta)),
        "wigner_6j": lambda *momenta: wigner6j(*_twice(momenta)),
        "wigner_9j": lambda *momenta: wigner9j(*_twice(momenta)),
        "wigner_6j_every_j3": lambda *momenta: every_j3(*_twice(momenta)),
    }


def pyshtools():
    from pyshtools.expand import spharm, spharm_lm
    from pyshtools.legendre import PLegendreA, legendre_lm
    from pyshtools.utils import Wigner3j

    def three_j(j1, *others):
        values, first, _ = Wigner3j(*others)
        return values[j1 - first]

    def family(j1, j2, m1, m2):
        values, first, last = Wigner3j(j1, j2, -m1 - m2, m1, m2)
        return values[: last + 1 - first]

    def table(l_max, theta, phi, kind, phase):
        values = spharm(l_max, theta, phi, "ortho", kind, phase, degrees=False)
        return [values[int(m < 0), l, abs(m)] for l, m in _degrees_and_orders(l_max)]

    return {
        "wigner_3j": three_j,
        "wigner_3j_every_j3": family,
        "spherical_harmonic": lambda *a: spharm_lm(*a, "ortho", "complex", -1, False),
        "real_spherical_harmonic": lambda *a: spharm_lm(*a, "ortho", "real", 1, False),
        "spherical_harmonic_table": lambda *a: table(*a, "complex", -1),
        "real_spherical_harmonic_table": lambda *a: table(*a, "real", 1),
        "associated_legendre": lambda l, m, x: legendre_lm(l, m, x, "unnorm", -1),
        "associated_legendre_table": lambda l_max, x: PLegendreA(l_max, x, csphase=-1),
    }


def qutip():
    from qutip import (
        CoreOptions,
        Qobj,
        clebsch,
        mesolve,
        spin_coherent,
        spin_q_function,
        spin_wigner,
    )

    def on_a_grid(function):
        return lambda _, matrix, thetas, phis: function(Qobj(matrix), thetas, phis)[0].T

    def at_a_point(function):
        return lambda _, matrix, angles: function(Qobj(matrix), *np.transpose(angles))[0].item()

    def evolve(_, hamiltonian, rho, t):
        """Over the unit of time, so that a negative t needs no care."""
        options = {"method": "vern9", "rtol": 1e-13, "atol": 1e-13 * abs(rho).max()}
        with CoreOptions(auto_tidyup=False):
            options["normalize_output"] = False
            return (
                mesolve(Qobj(t * hamiltonian), Qobj(rho), [0, 1], options=options).states[1].full()
            )

    return {
        "evolve": evolve,
        "clebsch_gordan": lambda *momenta: clebsch(*momenta[::2], *momenta[1::2]),
        "coherent_state": lambda J, theta, phi: (
            spin_coherent(J, theta, phi).full()[:, 0] / np.exp(1j * J * phi)
        ),
        "wigner_function": at_a_point(spin_wigner),
        "husimi_function": at_a_point(spin_q_function),
        "wigner_function_grid": on_a_grid(spin_wigner),
        "husimi_function_grid": on_a_grid(spin_q_function),
    }


def scipy():
    from scipy.special import assoc_legendre_p, assoc_legendre_p_all, sph_harm_y, sph_harm_y_all

    def harmonics(l_max, theta, phi):
        values = sph_harm_y_all(l_max, l_max, theta, phi)
        return [values[place] for place in _degrees_and_orders(l_max)]

    def legendre_functions(l_max, x):
        [values] = assoc_legendre_p_all(l_max, l_max, x)
        return [values[l, m] for l, m in _degrees_and_orders(l_max) if m >= 0]

    return {
        "spherical_harmonic": sph_harm_y,
        "spherical_harmonic_table": harmonics,
        "associated_legendre": lambda l, m, x: assoc_legendre_p(l, m, x).item(),
        "associated_legendre_table": legendre_functions,
    }


def scipy_normalised():
    from scipy.special import assoc_legendre_p

    def legendre(l, m, x):
        root = mpmath.sqrt(mpmath.gammaprod([l + m + 1], [l - m + 1]) / (l + 0.5))
        return assoc_legendre_p(l, m, x, norm=True).item() * float(root)

    return {"associated_legendre": legendre}


def spherical():
    import quaternionic
    from spherical import Wigner, Wigner3j, clebsch_gordan

    def D(j, *angles):
        values = Wigner(j, ell_min=j).D(quaternionic.array.from_euler_angles(*angles))
        return np.flip(values.reshape(2 * j + 1, 2 * j + 1)).conj()

    def harmonics(l_max, theta, phi):
        rotor = quaternionic.array.from_spherical_coordinates(theta, phi)
        return Wigner(l_max, mp_max=0).sYlm(0, rotor)

    return {
        "clebsch_gordan": clebsch_gordan,
        "wigner_3j": Wigner3j,
        "wigner_D": lambda j, m1, m2, *angles: D(j, *angles)[j - m1, j - m2],
        "wigner_D_matrix": D,
        "spherical_harmonic": lambda l, m, *point: harmonics(l, *point)[m - l - 1],
        "spherical_harmonic_table": harmonics,
    }


def sphericart():
    from sphericart import SphericalHarmonics

    def table(l_max, theta, phi):
        xyz = np.array([[sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)]])
        return SphericalHarmonics(l_max).compute(xyz).ravel()

    return {
        "real_spherical_harmonic": lambda l, m, *point: table(l, *point)[m - l - 1],
        "real_spherical_harmonic_table": table,
    }


def sympy():
    from sympy import Rational, Ynm

    return {"spherical_harmonic": lambda *a: complex(Ynm(*map(Rational, a)).evalf(50))}


def wigners():
    from wigners import clebsch_gordan, wigner_3j, wigner_D_array

    return {
        "clebsch_gordan": clebsch_gordan,
        "wigner_3j": wigner_3j,
        "wigner_d": lambda j, m1, m2, beta: wigner_D_array(j, 0, beta, 0)[-1][j + m1, j + m2],
        "wigner_D_matrix": lambda *arguments: np.flip(wigner_D_array(*arguments)[-1]),
    }
