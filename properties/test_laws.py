"""Every law under Hypothesis, which draws and shrinks the spin system too."""

from functools import partial
from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oracle import SpinSystem
from oracle.laws.operands import draw_case
from oracle.laws.registry import all_laws
from oracle.laws.strategies import made_by
from properties.profiles import profile

SMALL_SYSTEMS = [
    SpinSystem(*(f"{size - 1}/2" for size in sizes))
    for count in (1, 2, 3)
    for sizes in product(range(2, 7), repeat=count)
    if prod(sizes) <= 8
]


def arguments(law):
    if law.given is not None:
        return law.given
    # The systems are listed, since a filter would starve a choosy law.
    systems = st.sampled_from([s for s in SMALL_SYSTEMS if law.applies(s) and law.usually_on(s)])
    cases = systems.flatmap(lambda system: made_by(partial(draw_case, law, system)))
    return cases.map(lambda case: case.arguments)


@pytest.mark.parametrize("law", all_laws().values(), ids=all_laws())
@profile()
@given(data=st.data())
def test_law(law, data):
    for statement in law.statements(*data.draw(arguments(law))):
        assert statement.holds(), statement
