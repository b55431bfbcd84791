import os
from importlib import import_module

import numpy as np
import pytest

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.measure import roughly_expected
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.peers import PEERS
from oracle.conformance.search.run import check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport import source
from oracle.reporting.check.report import report_of
from tests.peers import page
from tests.peers.confirmation import Unconfirmed, Witness, confirm, plain_arguments

# The extra heavy-peers, which only `make peers` installs and runs.
HEAVY = {"arc", "py3nj", "pyshtools", "spherical"}


def with_needs(*peers):
    marks = {peer: pytest.mark.needs(peer) for peer in ("gsl", "wigxjpf")}
    return [pytest.param(peer, marks=marks.get(peer, ())) for peer in peers]


def run_peer(name, **options):
    implementation = source.chosen(name, None, None, None)
    return report_of(check_program(implementation, read_settings(**options)))


def some_basic_cases(function):
    cases = [case for case in function.basic_cases(0, 4) if case.is_valid and case.size <= 4]
    return cases[:: len(cases) // 25 + 1]


@pytest.mark.parametrize("peer", with_needs(*sorted(set(PEERS) - HEAVY - {"scipy_normalised"})))
def test_the_conversions_in_an_adapter_are_right(peer):
    """In this process, since a check would import the library again for each function."""
    adapter = import_module(f"oracle.conformance.peers.{peer}_adapter")
    for name, function in FUNCTIONS.items():
        if not hasattr(adapter, name):
            continue
        right = 0
        for case in some_basic_cases(function):
            try:
                answer = getattr(adapter, name)(*plain_arguments(case))
            except NotImplementedError:
                continue
            answer = answer.full() if hasattr(answer, "full") else getattr(answer, "value", answer)
            error = abs(np.asarray(answer, complex) - roughly_expected(case).astype(complex)).max()
            assert error < 1e-11, case.id
            right += 1
        assert right > 2, name


def test_qutips_kernel_is_that_of_its_public_wigner_transform():
    import qutip

    from oracle.conformance.peers.qutip_adapter import wigner_function

    ket = qutip.rand_ket(4, seed=0)  # It refuses a density matrix.
    rho = ket.proj()
    public = qutip.wigner_transform(ket, 0.5, False, 4, ["l", "l"])[1, 1]
    converted = wigner_function((0.5, 0.5), np.flip(rho.full()), [(np.pi / 3, 2 * np.pi / 3)] * 2)
    assert converted * 2 * np.pi == pytest.approx(public, abs=1e-14)


def test_qutip_evolves_by_its_own_solver(monkeypatch):
    import qutip

    from oracle.conformance.peers.qutip_adapter import evolve

    solve = qutip.mesolve
    monkeypatch.setattr(qutip, "mesolve", lambda H, *rest, **options: solve(-H, *rest, **options))
    x, y, z = (operator.full() for operator in qutip.jmat(0.5))
    assert evolve((0.5,), z, x, np.pi / 2).full() == pytest.approx(-y, abs=1e-12)


def test_sympys_harmonics_are_judged_at_high_degree():
    report = run_peer("sympy", calls=["spherical_harmonic(300,7,1.0,0.5)"])
    assert (report.verdict, sum(entry.cases for entry in report.entries)) == ("pass", 1)


@pytest.mark.parametrize("peer", with_needs("ducc0", "wigxjpf"))
def test_a_sound_library_passes(peer):
    assert run_peer(peer, max_j=2, cuts=["basic"]).verdict == "pass"


@pytest.fixture(scope="module")
def gsl():
    return run_peer("gsl", only=["wigner_3j"], cuts=["basic"])


@pytest.mark.needs("gsl")
def test_an_overflow_that_gsl_reports_is_no_failure(gsl):
    assert not gsl.entries[0].data["faults"]["non_finite"] and "GSL_EOVRFLW" in gsl.notes[0]


@pytest.mark.needs("gsl")
def test_the_report_says_that_gsls_errors_are_within_its_estimate(gsl):
    assert gsl.verdict == "fail" and "own estimate" in gsl.entries[0].failure.message


@pytest.mark.needs("gsl")
def test_the_faults_of_a_report_are_confirmed_and_shown(gsl):
    examples = gsl.entries[0].data["examples"]
    assert confirm(gsl) == len(examples) > 1
    text = page.render({"gsl": [gsl]}, {})
    assert "| 0 of 1 | `wigner_3j` from j = " in text
    assert all(line in text for line in gsl.entries[0].failure.message.splitlines())


def test_a_false_accusation_is_not_confirmed():
    crash = {"call": "wigner_3j(1,1,1,2,-2,0)", "fault": "crash", "part": "basic"}
    with Witness("wigners") as witness:
        with pytest.raises(Unconfirmed, match="found inaccurate"):
            witness.confirm(crash | {"call": "wigner_3j(32,32,33,3,-3,0)"})
        witness.confirm(crash)


def test_a_mistake_of_our_adapter_is_not_confirmed_as_the_librarys(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import wigners, oracle.conformance.peers.wigners_adapter as adapter\n"
        "adapter.wigner_3j = lambda *momenta: -wigners.wigner_3j(*momenta)"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with Witness("wigners") as witness, pytest.raises(Unconfirmed, match="found None"):
        witness.confirm({"call": "wigner_3j(1,1,1,1,-1,0)", "fault": "wrong_sign", "part": "basic"})


def test_the_fixed_cases_find_that_sphericart_fails_at_high_degree():
    report = run_peer("sphericart", only=["real_spherical_harmonic"], max_j=120, cuts=["basic"])
    assert report.verdict == "fail" and report.entries[0].data["clean_to_j"] > 60
    assert confirm(report)


def test_scipys_normalised_legendre_functions_are_wrong_at_the_ends_alone():
    inside = ["associated_legendre(5,-3,0.3)", "associated_legendre(4,1,-0.9)"]
    report = run_peer("scipy_normalised", calls=[*inside, "associated_legendre(2,0,1.0)"])
    assert report.entries[0].data["failures"] == confirm(report) == 1


def test_a_documented_limit_is_declined_and_not_held_against_a_library():
    calls = ["wigner_3j(6673,6673,0,1,-1,0)", "wigner_3j(6674,6674,6674,0,1,-1)"]
    report = run_peer("wignernj", calls=calls)
    assert report.verdict == "pass" and "declined" in report.notes[0]


def test_wignernj_is_not_correctly_rounded():
    options = {"only": ["wigner_3j"], "max_j": 3, "cuts": ["basic"]}
    assert run_peer("wignernj", tolerance=Tolerance(max_ulp=0.5), **options).verdict == "fail"


def test_a_missing_library_is_named_with_its_install_command(spin_oracle, tmp_path):
    (tmp_path / "hidden").mkdir()
    (tmp_path / "hidden" / "wignernj.py").write_text("raise ModuleNotFoundError('wignernj')")
    done = spin_oracle(
        "check", "wignernj", env=os.environ | {"PYTHONPATH": str(tmp_path / "hidden")}
    )
    assert done.returncode == 2 and "pip install wignernj" in done.stderr
