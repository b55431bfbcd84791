"""What a run is asked to do: which laws, on which functions, at which sizes."""

import math
import random
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.registry import foreign_laws
from oracle.conformance.foreign_laws.subject import Spins
from oracle.conformance.foreign_laws.trial import LARGEST_LISTED
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.default_bounds import RTOL, Default, in_single_precision
from oracle.errors import InputError
from oracle.exact.half_integers import doubled_spin
from oracle.operators.system import SpinSystem

Size = tuple[Spins, Fraction | None]  # a spin system, or else a largest j

DEFAULT_EXAMPLES = 3
LOOSEST_RTOL = in_single_precision(RTOL)
_RTOL_RANGE = 1e-15, LOOSEST_RTOL
_LARGEST_DIMENSION = 128
_LARGEST_J = 80  # Past it, the factorials in the norm of a Legendre function overflow a double.

# By the dimension 2J + 1 of each spin.
_FIXED_SYSTEMS = (
    *((size,) for size in (2, 3, 4, 5, 6, 8)),
    *((2,) * count for count in (2, 3, 4)),
    *((2, 3), (3, 2), (3, 3)),
)
_LARGEST_DRAWN = 12
_SMALLER_J = (Fraction(LARGEST_LISTED), Fraction(5))


@dataclass(frozen=True)
class Plan:
    """Its fields are the options of `spin-oracle verify` of the same names."""

    only: tuple[str, ...] = ()
    spins: Spins | None = None
    max_j: Fraction | None = None
    seed: int = 0
    examples: int = DEFAULT_EXAMPLES
    rtol: float = RTOL
    conventions: tuple[str, ...] = ()
    timeout: float | None = None

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.only) - foreign_laws().keys()):
            raise InputError(
                f"there is no law {unknown[0]!r} for another implementation; "
                f"the laws are {', '.join(foreign_laws())}"
            )
        if not _RTOL_RANGE[0] <= self.rtol <= _RTOL_RANGE[1]:
            raise InputError("rtol must be from {:g} to {:g}".format(*_RTOL_RANGE))
        if self.examples < 1:
            raise InputError("examples must be at least 1")
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            raise InputError("the timeout must be a positive number of seconds")
        if self.max_j is not None and not 1 <= self.max_j <= _LARGEST_J:
            raise InputError(f"for the laws, the largest j must be from 1 to {_LARGEST_J}")
        if math.prod(2 * spin + 1 for spin in self.spins or ()) > _LARGEST_DIMENSION:
            raise InputError(
                "another implementation is sent whole matrices, so the dimension of the spins "
                f"may be at most {_LARGEST_DIMENSION}"
            )

    def laws(self, offered: Sequence[str]) -> list[ForeignLaw]:
        """Those that the functions allow. One that is asked for by name must be among them."""
        laws = [law for law in foreign_laws().values() if law.id in (self.only or [law.id])]
        for law in laws:
            if self.only and not law.functions(offered):
                wanted = " or ".join(law.of) + (f", and {law.needs}" if law.needs else "")
                raise InputError(f"the law {law.id} needs {wanted}; offered: {', '.join(offered)}")
        return [law for law in laws if law.functions(offered)]

    def systems(self) -> list[Spins]:
        """From the smallest, so that the first counterexample is on the smallest system too."""
        if self.spins:
            return [self.spins]
        mixes = (each for count in (2, 3) for each in product(range(2, 7), repeat=count))
        small = [each for each in mixes if math.prod(each) <= _LARGEST_DRAWN]
        others, rng = (
            [each for each in small if each not in _FIXED_SYSTEMS],
            random.Random(self.seed),
        )
        drawn = [rng.choice([each for each in others if len(each) == count]) for count in (2, 3)]
        ordered = sorted([*_FIXED_SYSTEMS, *drawn], key=math.prod)
        return [tuple(Fraction(size - 1, 2) for size in sizes) for sizes in ordered]

    def sizes(self, law: ForeignLaw, function: str) -> list[Size]:
        """That of each round of a law."""
        if law.given is None:
            is_of_one_spin = FUNCTIONS[function].entry is not None
            return [(each, None) for each in self.systems() if len(each) == 1 or not is_of_one_spin]
        largest = self.max_j or Fraction(law.max_j)
        return [((), j) for j in (*(j for j in _SMALLER_J if j < largest), largest)]

    def options(self) -> str:
        """As the command line takes them."""
        words = ["--seed", str(self.seed), "--examples", str(self.examples)]
        for name, value in (
            ("spins", spins_text(self.spins or ())),
            ("max-j", self.max_j),
            ("rtol", not isinstance(self.rtol, Default) and self.rtol),
            *(("convention", each) for each in self.conventions),
            ("timeout", self.timeout),
            ("only", ",".join(self.only)),
        ):
            words += [f"--{name}", str(value)] if value else []
        return shlex.join(words)


def spins_text(spins: Spins) -> str:
    return ",".join(map(str, spins))


def read_spins(spins: str | Iterable[Any] | None) -> Spins | None:
    if spins is None:
        return None
    system = SpinSystem(*(spins.split(",") if isinstance(spins, str) else spins))
    return tuple(map(Fraction, system.spins))


def law_names(lists: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name.strip() for each in lists for name in each.split(",")))


def largest_j(value: object) -> Fraction | None:
    return None if value is None else Fraction(doubled_spin(value, "max_j"), 2)
