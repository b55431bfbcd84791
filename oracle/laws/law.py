"""What a law is. Stated once, it serves the property tests, `verify`, `prove` and the reports."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from inspect import signature
from typing import Any, Protocol

from oracle.errors import LimitError, UndecidedError
from oracle.exact.printing import combination
from oracle.exact.scalar import terms_of
from oracle.operators.system import SpinSystem
from oracle.sphere.angles import labelled_terms
from oracle.sphere.harmonics import harmonics_of
from oracle.sphere.polynomials import SpherePolynomial

CENTRAL = 160  # cases of a default `verify`, for the laws on which the rest is built
LARGEST_DENSE = 16  # the dimension up to which operands are dense, unless more is asked for
LARGEST_DENSE_ON_REQUEST = 64


class Refuted(AssertionError):
    """Both sides of a law were worked out, on a case that it covers, and they differ."""


class DuplicateLaw(ValueError):
    """Two laws have one id, so that one of them would never be tested."""

    def __str__(self) -> str:
        return "the law {!r} is stated twice, in {} and in {}".format(*self.args)


class Statement(Protocol):
    def holds(self) -> bool: ...

    def is_trivial(self) -> bool:
        """Whether it would also hold for an engine that answered 0 to everything."""


def shown(side: object, longest: int = 400) -> str:
    if isinstance(side, SpherePolynomial):
        terms = labelled_terms(harmonics_of(side.monomials()), latex=False)
        side = combination(((terms_of(value), label) for value, label in terms), latex=False)
    text = str(side)
    return text if len(text) <= longest else text[:longest] + "..."


@dataclass(frozen=True)
class Equation:
    left: Any
    right: Any

    def holds(self) -> bool:
        return bool(self.left == self.right)

    def is_trivial(self) -> bool:
        if isinstance(self.left, SpherePolynomial):
            return not self.left.reduced().parts
        return bool(self.left == 0 * self.left)

    def __str__(self) -> str:
        return f"{shown(self.left)} differs from {shown(self.right)}"


class AtMost(Equation):
    def holds(self) -> bool:
        return bool(self.left <= self.right)

    def __str__(self) -> str:
        return f"{self.left} exceeds {self.right}"


Body = Callable[..., Statement | Iterable[Statement]]


@dataclass(frozen=True)
class Domain:
    """All the arguments up to some size, which `words` names."""

    words: str
    tuples: Callable[[], Iterable[tuple[Any, ...]]]


@dataclass(frozen=True)
class Law:
    id: str
    title: str
    formula: str
    group: str
    body: Body
    given: Any
    applies: Callable[[SpinSystem], bool]
    multilinear: bool
    cases: int
    usually_on: Callable[[SpinSystem], bool]
    dense_up_to: int
    domain: Domain | None

    @cached_property
    def parameters(self) -> dict[str, Any]:
        return {name: each.annotation for name, each in signature(self.body).parameters.items()}

    def statements(self, *arguments: object) -> list[Statement]:
        stated = self.body(*arguments)
        return list(stated) if isinstance(stated, Iterable) else [stated]

    def check(self, *arguments: object) -> bool:
        """Raise `Refuted` if it fails for these; return whether it said more than 0 = 0.

        An exception refutes nothing, as a library or the machine may be at fault: it is undecided.
        """
        try:
            statements = self.statements(*arguments)
            broken = next((each for each in statements if not each.holds()), None)
            if broken is None:
                return not all(each.is_trivial() for each in statements)
        except (LimitError, UndecidedError):
            raise
        except Exception as error:
            raise UndecidedError(raised(error)) from error
        raise Refuted(str(broken))


def raised(error: Exception) -> str:
    return f"raised {type(error).__name__}: {error}"


def law(
    title: str,
    formula: str,
    *,
    given: Any = None,
    applies: Callable[[SpinSystem], bool] = lambda _: True,
    multilinear: bool = False,
    cases: int = 32,
    usually_on: Callable[[SpinSystem], bool] = lambda _: True,
    dense_up_to: int = LARGEST_DENSE,
    domain: Domain | None = None,
) -> Callable[[Body], Law]:
    """Make a law of a function that returns, or yields, statements.

    Its arguments come from the Hypothesis strategy `given`, which draws a tuple, or else are drawn
    on one spin system according to their annotations. The module's `GROUP` heads it in reports.
    A default `verify` wants this many distinct `cases` that are not 0 = 0. A law that is slow on
    some systems to which it `applies` says which it is `usually_on`. Past the dimension
    `dense_up_to` its operands are always sparse. `prove` exhausts a basis for each law that is
    `multilinear` in its operators or functions, and the `domain` of each that has one.
    """

    def stated(body: Body) -> Law:
        module, name = import_module(body.__module__), body.__name__
        if isinstance(earlier := getattr(module, name, None), Law):
            raise DuplicateLaw(name, earlier.body.__module__, module.__name__)
        scope = applies, multilinear, cases, usually_on, dense_up_to, domain
        return Law(name, title, formula, module.GROUP, body, given, *scope)

    return stated
