"""`make faults` runs the catalogue. These show that it credits no law with a catch unearned."""

import pytest

from tests.faults.catalogue import Fault, all_faults
from tests.faults.table import catch, faulty_source


def test_every_fault_still_fits_the_source():
    for fault in all_faults():
        compile(faulty_source(fault), fault.module, "exec")


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("shared", "shared", "scalar_arithmetic held"),
        ("shared = -shared", "raise KeyError", "raised KeyError"),
        ("from math import gcd", "from math import nothing", "raised on import"),
        ("no such text", "", "no longer has"),
    ],
)
def test_only_a_wrong_value_is_a_catch(right, wrong, complaint):
    with pytest.raises(LookupError, match=complaint):
        catch(Fault("a fault", "exact.units", right, wrong, ""), "scalar_arithmetic")


def test_a_wrong_value_is_a_catch():
    fault = Fault("a fault", "exact.units", "shared = -shared", "pass", "")
    assert catch(fault, "scalar_arithmetic") == "`scalar_arithmetic`"
