"""Absurd requests, each in a process that may use little memory and CPU time."""

import os
import resource

import pytest

FORTY = "40x1/2"


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


@pytest.mark.parametrize(
    ("arguments", "limit"),
    [
        (["value", "wigner_6j", *[10**12] * 6], "j"),
        (["value", "wigner_6j", *[1] * 6, "--digits", 10**9], "digits"),
        (["wigner", "@one.csv", "--spins", FORTY], "terms"),  # as many as a ket would have
        (["wigner", "@one.csv", "--spins", 5000], "dimension"),
        (["wigner", f"|{'a' * 40}>", "--spins", FORTY], "expansion"),
        (["wigner", "Iz", "--spins", "500"], "tensor_spin"),
        (["wigner", "9^9^9^9"], "exponent"),
        (["wigner", "(" * 10_000 + "Ix" + ")" * 10_000], "nesting"),
        (["wigner", "I99999999x"], "spins"),
    ],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_a_refusal_names_its_limit(spin_oracle, tmp_path, arguments, limit):
    (tmp_path / "one.csv").write_text("1,0\n0,1\n")
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = spin_oracle(*arguments, preexec_fn=capped, env=one_thread)
    assert done.returncode == 2 and f"--limit {limit}=N" in done.stderr


def test_a_limit_is_raised_by_option_or_by_environment(spin_oracle):
    arguments = "value", "wigner_3j", 120_000, 120_000, 0, 0, 0, 0
    assert spin_oracle(*arguments).returncode == 2
    assert "240001" in spin_oracle(*arguments, "--limit", "j=120000").stdout
    assert (
        "240001"
        in spin_oracle(*arguments, env=os.environ | {"SPIN_ORACLE_LIMITS": "j=120000"}).stdout
    )
