"""Every law under Hypothesis, on systems that are drawn too. `verify` adds the large fixed ones."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from oracle.laws.operands import cases
from oracle.laws.registry import all_laws


@pytest.mark.parametrize("law", all_laws().values(), ids=all_laws())
@settings(
    max_examples=8,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(data=st.data())
def test_law(law, data):
    for statement in law.statements(*data.draw(cases(law)).arguments):
        assert statement.holds(), statement
