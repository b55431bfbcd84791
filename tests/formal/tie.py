"""The tie to the code: Coq runs the text of its definitions, and the engine must agree exactly."""

import ast
import re
from collections import Counter, defaultdict
from itertools import product
from math import comb, prod
from pathlib import Path

from gmpy2 import mpq

from oracle.exact.scalar import ZERO, from_terms
from tests.formal.cases import all_cases
from tests.formal.coq import Rejected

_PLACE = "(* The text of proofs/Definitions.v goes here. *)"


def source(definitions):
    [text] = re.findall(r"\(\* Evaluated from here.*Evaluated up to here\. \*\)", definitions, re.S)
    arithmetic = Path(__file__).with_name("Exact.v").read_text()
    questions = (f"Compute {case.term}.\n" for case in all_cases())
    return arithmetic.replace(_PLACE, text) + "".join(questions)


def _on_the_spheres(powers):
    """A monomial with each uv replaced by 1 - z^2, as terms in the engine's form."""
    choices = [
        [((k, a - b, c + 2 * n), (-1) ** n * comb(min(a, b), n)) for n in range(min(a, b) + 1)]
        for k, (a, b, c) in enumerate(zip(powers[::3], powers[1::3], powers[2::3], strict=True))
    ]
    for choice in product(*choices):
        yield tuple(f for f, _ in choice if f[1:] != (0, 0)), prod(weight for _, weight in choice)


def _read(printed, is_function):
    literal = re.sub(r"%Z|::", "", printed).replace(";", ",")
    answer = defaultdict(lambda: ZERO)
    for key, terms in ast.literal_eval(" ".join(literal.split())):
        value = from_terms({(s, p, ()): mpq(n, d) for s, p, n, d in terms})
        for place, weight in _on_the_spheres(key) if is_function else [(tuple(key), 1)]:
            answer[place] += value * weight
    return _nonzero(answer)


def _nonzero(answer):
    return {key: value for key, value in answer.items() if value}


def compare(printed):
    """For each definition, how many comparisons were made that are not 0 = 0."""
    answers = re.findall(r"^ +=(.*?)^ +: ", printed, re.S | re.M)
    counts = Counter()
    for case, text in zip(all_cases(), answers, strict=True):
        proved = _read(text, case.term.startswith("show_function"))
        for computed in map(_nonzero, case.engine()):
            for key in sorted(proved.keys() | computed.keys()):
                if proved.get(key, ZERO) != computed.get(key, ZERO):
                    raise Rejected(
                        f"the engine differs from `{case.definition}` at {key}: it has "
                        f"{computed.get(key, 0)} and Coq {proved.get(key, 0)}, in {case.term}"
                    )
            counts[case.definition] += bool(proved)
    if idle := [name for name, count in counts.items() if not count]:
        raise Rejected(f"only 0 = 0 was compared for {', '.join(idle)}")
    return counts
