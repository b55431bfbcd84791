"""Cosmic Ray's mutants of the exact core, the coupling coefficients and phase space."""

from collections import Counter
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).parents[2]
PACKAGES = ("exact", "coupling", "phase_space")

# One replacement for each operator. Cosmic Ray has up to eleven, most of which only raise.
_BINARY = "Add_Sub Sub_Add Mul_Add Div_Mul FloorDiv_Mul Mod_FloorDiv Pow_Mul LShift_RShift"
_BINARY += " RShift_LShift BitAnd_BitOr BitOr_BitAnd"
_COMPARISON = "Lt_LtE LtE_Lt Gt_GtE GtE_Gt Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is"
_OPERATORS = (
    *(f"ReplaceBinaryOperator_{name}" for name in _BINARY.split()),
    *(f"ReplaceComparisonOperator_{name}" for name in _COMPARISON.split()),
    *(f"ReplaceUnaryOperator_Delete_{name}" for name in ("USub", "Not")),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceBreakWithContinue", "ReplaceContinueWithBreak", "NumberReplacer"),
)


@dataclass(frozen=True)
class Mutant:
    """`name` is the module and the changed line, so that it outlasts edits elsewhere.

    `lines` are those of the whole statement, one of which a test must reach to see it.
    """

    name: str
    module: str
    lines: range
    source: str
    is_in_function: bool


def _is_code(node):
    """Annotations, the * before keyword arguments, and the sizes of caches, are not."""
    if node.parent.type == "parameters":
        return False
    while node.parent is not None:
        before = node.get_previous_sibling()
        is_annotation = node.parent.type in ("tfpdef", "annassign") and before == ":"
        if is_annotation or before == "->" or node.type == "decorator":
            return False
        node = node.parent
    return True


def _mutated_sources(source):
    operators = [get_operator(f"core/{name}")() for name in _OPERATORS]
    lines = source.splitlines(keepends=True)
    for node in ast_nodes(parso.parse(source)):
        for operator in operators:
            if next(iter(operator.mutation_positions(node)), None) and _is_code(node):
                (first, start), (last, end) = node.start_pos, node.end_pos
                before = "".join(lines[: first - 1]) + lines[first - 1][:start]
                after = lines[last - 1][end:] + "".join(lines[last:])
                changed = operator.mutate(_detached(node), 0).get_code(include_prefix=False)
                yield node, before + changed + after


def _detached(node):
    """A copy to mutate, since operators change nodes in place."""
    return deepcopy(node, {id(node.parent): node.parent})


def _is_in_function(node):
    body = node.search_ancestor("suite")
    return body is not None and body.search_ancestor("funcdef") is not None


def mutants():
    for package in PACKAGES:
        for path in sorted((ROOT / "oracle" / package).rglob("*.py")):
            module = ".".join(path.relative_to(ROOT / "oracle").with_suffix("").parts)
            seen = Counter()
            for node, source in _mutated_sources(path.read_text()):
                line = node.start_pos[0]
                name = f"{module}: {' '.join(source.splitlines()[line - 1].split())}"
                seen[name] += 1
                name += f" [{seen[name]}]" * (seen[name] > 1)
                statement = node.search_ancestor("simple_stmt") or node
                lines = range(statement.start_pos[0], line + 1)
                yield Mutant(name, module, lines, source, _is_in_function(node))
