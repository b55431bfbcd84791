import pytest

from oracle.cli import long_work
from oracle.exact.long_work import announce


def lines(done):
    assert done.returncode == 0, done.stderr
    return {name: text.strip() for name, text in (l.split(":") for l in done.stdout.splitlines())}


def test_wigner_takes_a_leading_minus_values_and_a_point(spin_oracle):
    shown = lines(spin_oracle("wigner", "-nu I1z I2z", "--set", "ν=2pi", "--at", "0,0,pi/3,0"))
    assert shown["spins"] == "1/2, 1/2"
    assert shown["angles"] == "-3/4*cos(theta1)*cos(theta2)"
    assert shown["value"] == "-3/8"


def test_wigner_of_a_matrix_file(spin_oracle, tmp_path):
    (tmp_path / "top.csv").write_text("1,0,0\n0,0,0\n0,0,0\n")
    options = "--spins", "1", "--kind", "husimi", "--at", "1,0", "--digits", "6"
    assert lines(spin_oracle("wigner", "@top.csv", *options))["value"] == "0.593133"


def test_star_keeps_the_order_of_its_factors(spin_oracle):
    shown = lines(spin_oracle("star", "I1y", "I1x", "--method", "differential", "--latex"))
    assert shown["operator"] == r"-\frac{i}{2}\,I_{1z}"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["wigner", "I1x +* I2y"], "column 6"),
        (["wigner", "I1x", "--spins", "1/3"], "J of spin 1"),
        (["wigner", "I1x", "--spins", "99999999999x1/2"], "limit spins"),
        (["wigner", "I1x", "--set", "nu=1"], "no symbol here"),
        (["wigner", "I1x", "--at", "0"], "2 angles"),
        (["wigner", "I1x", "--limit", "jay=3"], "no limit 'jay'"),
        (["wigner", "@rho.csv"], "--spins"),
        (["wigner", "--spinz"], "no option --spinz"),
        (["star", "Ix", "Iy", "--spins", "1", "--method", "differential"], "spins 1/2 only"),
    ],
)
def test_bad_input_exits_2_with_its_cause(spin_oracle, arguments, cause):
    done = spin_oracle(*arguments)
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr


@pytest.mark.parametrize("options", [(), ("--set", "t=2"), ("-t", "2")])
def test_a_hamiltonian_that_holds_the_time_is_refused(spin_oracle, options):
    done = spin_oracle("evolve", "--hamiltonian", "t Ix", "--state", "Iz", *options)
    assert done.returncode == 2 and "depends on t" in done.stderr


def test_value_reads_angles_as_expressions_do(spin_oracle):
    assert "exact:  1/2" in spin_oracle("value", "wigner_d", 1, 0, 0, "60°").stdout
    assert "beta must be a number" in spin_oracle("value", "wigner_d", 1, 0, 0, "beta").stderr


def test_a_value_of_a_large_spin_comes_without_the_formulas(spin_oracle):
    options = "--spins", "600", "--kind", "husimi", "--at", "pi/3,0", "--digits", "5"
    shown = lines(spin_oracle("wigner", "Iz", *options))
    assert shown["value"] == "300.00" and "left out" in shown["formulas"]


def test_progress_appears_only_once_the_work_is_long(monkeypatch, capsys):
    with long_work.progress_if_long("Evolving"):
        announce(1, 9, "steps")
        monkeypatch.setattr(long_work, "_SILENT_SECONDS", -1)
        announce(2, 9, "steps")
    announce(3, 9, "steps")
    assert capsys.readouterr().err == "Evolving: 2/9 steps\n"
