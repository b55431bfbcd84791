"""Each library is judged on what it documents."""

import runpy
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import special

from oracle.conformance.peers import peer_file, scipy_adapter, wigners_adapter
from oracle.conformance.transport.greeting import read_greeting


def adapter_without_its_library(monkeypatch, peer, **library):
    """The heavy peers are not installed for the test suite."""
    monkeypatch.setitem(sys.modules, peer, SimpleNamespace(__version__="0", **library))
    return runpy.run_path(str(peer_file(peer)))


@pytest.mark.parametrize("angles", [(1.0, 6.3), (1.0, -0.1), (3.2, 1.0), (-0.1, 1.0)])
def test_scipy_is_not_asked_for_angles_outside_its_manual(angles):
    with pytest.raises(NotImplementedError):
        scipy_adapter.spherical_harmonic(2, 1, *angles)
    with pytest.raises(NotImplementedError):
        scipy_adapter.spherical_harmonic(2, 1, *np.transpose([(1.0, 1.0), angles]))
    with pytest.raises(NotImplementedError):
        scipy_adapter.spherical_harmonic_table(2, *angles)


def test_scipy_is_asked_for_the_ends_of_its_ranges():
    arguments = 2, 0, np.array([0, np.pi]), np.array([0, 2 * np.pi])
    assert (scipy_adapter.spherical_harmonic(*arguments) == special.sph_harm_y(*arguments)).all()


def test_the_approximation_that_arc_documents_is_declined_and_mentioned(monkeypatch):
    wigner = SimpleNamespace(_wignerd=lambda *_: lambda beta: beta)
    names = dict.fromkeys(["CG", "Wigner3j", "Wigner6j"])
    adapter = adapter_without_its_library(monkeypatch, "arc", wigner=wigner, **names)
    for exact in ((5, -5, -5), (12, 2, -12), (12, -12, 2)):
        assert adapter["wigner_d"](*exact, 0.3) == 0.3
    for approximate in ((5.5, -5.5, -5.5), (12, 1, 1)):
        with pytest.raises(NotImplementedError, match="Bessel"):
            adapter["wigner_d"](*approximate, 0.3)
    assert "Bessel" in " ".join(adapter["REPORT_NOTES"])


def test_pyshtools_promises_eight_digits_to_j_100(monkeypatch):
    adapter = adapter_without_its_library(monkeypatch, "pyshtools")
    promises = {key: adapter.get(key.upper()) for key in ("promised_j", "promised_rtol")}
    greeting = read_greeting({"functions": list(promises["promised_j"])} | promises, "pyshtools")
    for name in ("wigner_3j", "wigner_3j_every_j3"):
        assert (greeting.promised_j[name], greeting.promised_rtol[name]) == (100, 1e-8)


def test_wigners_is_held_to_the_range_of_rotations_in_its_manual():
    message = {"functions": ["wigner_3j", "wigner_d", "wigner_D_matrix"]}
    greeting = read_greeting(message | {"promised_j": wigners_adapter.PROMISED_J}, "wigners")
    assert greeting.promised_j == {"wigner_d": 100, "wigner_D_matrix": 100}
