"""What the checker knows about a function. Each family in conformance/functions fills it in."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from importlib import import_module
from random import Random
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from oracle.bounds import require_within
from oracle.conformance.calls.arguments import ARRAY_KINDS, Arguments, Array, Kind
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import Convention
from oracle.conformance.calls.doubles import Doubles
from oracle.conformance.calls.space import Aspect, Tier
from oracle.conformance.calls.values import Values, as_values, wide

_RUNG_RATIO = 1.25
# Sizes past a function's default range come in tiers that double in size and shrink in count.
_FEWER_AT_TWICE_THE_SIZE = 8


class Function(ABC):
    """Sizes are twice the largest j throughout."""

    name: str
    signature: str  # name:kind pairs; a bare name is a j
    result: Literal["real", "complex", "ket", "matrix", "coefficients", "table"]
    # Each pair is the j at which a tier of the search ends, and how many cases it draws.
    search_counts: tuple[tuple[int, int], ...]
    basic_max_j: int  # where the basic cases end
    limit: str  # the limit that bounds --max-j
    basic_limit: str | None = None  # the limit on the basic cases, if that is a lower one
    ceiling: tuple[int, str] | None = None  # a j that no limit can pass, and why
    in_version_1 = False  # whether baselines of version 1 know it
    rival_orders: tuple[str, ...] = ()  # the orders of arguments in other libraries
    has_scale = False  # whether `scale` is other than 1
    has_closed_form = True  # whether vectors give one
    smallest_size = 0
    size_step = 1  # 2 if j must be whole
    # A table holds many values of this other function, and each is judged by itself.
    entry: "Function | None" = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _instance, (type(self).__module__, self.name)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(item.partition(":")[0] for item in self.signature.split())

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(cast(Kind, item.partition(":")[2] or "j") for item in self.signature.split())

    @cached_property
    def momenta(self) -> tuple[int, ...]:
        """The positions of every j and m. They come first."""
        return self.positions("j", "m")

    @cached_property
    def takes_arrays(self) -> bool:
        return bool(self.positions(*ARRAY_KINDS))

    @property
    def has_real_inputs(self) -> bool:
        return len(self.momenta) < len(self.kinds)

    @property
    def gives_number(self) -> bool:
        return self.result in ("real", "complex")

    @property
    def default_max_j(self) -> int:
        return self.search_counts[-1][0]

    def positions(self, *kinds: Kind) -> tuple[int, ...]:
        return tuple(index for index, kind in enumerate(self.kinds) if kind in kinds)

    # What its arguments mean.

    @abstractmethod
    def size(self, arguments: Arguments) -> int: ...

    @abstractmethod
    def complexity(self, case: Case) -> tuple[Any, ...]: ...

    @abstractmethod
    def objection(self, arguments: Arguments) -> str | None:
        """Why there is no right answer at all, not even 0."""

    def require_within_limits(self, arguments: Arguments) -> None:
        require_within(
            self.limit, (self.size(arguments) + 1) // 2, f"the largest j for {self.name}"
        )

    def obeys_selection_rules(self, arguments: Arguments) -> bool:
        return True

    def is_disputed(self, arguments: Arguments) -> bool:
        """Whether our 0 for this invalid call is only a convention, so that no answer is judged."""
        return False

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return ()

    def entries(self, arguments: Arguments) -> list[Arguments]:
        """For a table, the arguments of `entry` at each place, row by row."""
        return [arguments]

    def polar_angles(self, arguments: Arguments) -> list[float]:
        return [arguments[index] for index in self.positions("polar")]

    def read_array(self, text: str, arguments: Arguments) -> Array | None:
        """An array that is written by name, given the arguments before it."""
        return None

    def load(self, arguments: Arguments) -> int:
        """What the time of a call is likely to be a power of."""
        return self.size(arguments) + 1

    def patience(self, arguments: Arguments) -> float:
        """The seconds after which a call counts as hanging."""
        return 10 + self.size(arguments) // 100

    def caveat(self, top: int) -> str | None:
        """What a reader would take to be tested up to this size, though it was not."""
        return None

    # Its true value.

    @abstractmethod
    def exact(self, arguments: Arguments) -> Any:
        """From the engine, for valid arguments: a Scalar or a Ball, or an array of them."""

    def wide(self, arguments: Arguments) -> Values:
        """To 50 digits."""
        exact = as_values(self.exact(arguments))
        return as_values(list(map(wide, exact.ravel().tolist()))).reshape(exact.shape)

    @abstractmethod
    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        """The entries of many valid calls, one after another, by the quickest certain way."""

    def scale(self, arguments: Arguments) -> float:
        """What the absolute tolerance is a fraction of."""
        return 1.0

    def typical(self, arguments: Arguments) -> float:
        """The root mean square of the values nearby. Digits are counted against no less."""
        return 0.0

    def flanks(self, arguments: Arguments) -> Iterator[tuple[Arguments, Arguments]]:
        """Pairs of valid calls on either side. Both are larger at a node, but not in a tail."""
        return iter(())

    def sensitivity(self, arguments: Arguments) -> float:
        """How far the true value moves for each unit of relative change in the real inputs."""
        return 0.0

    def sensitivity_bound(self, arguments: Arguments) -> float:
        """At least the sensitivity, and cheap."""
        return self.sensitivity(arguments)

    # Its input space.

    @abstractmethod
    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        """Cases that each hunt a known kind of fault. Those of a release never change."""

    def basic_relatives(self, arguments: Arguments) -> list[Arguments]:
        """The few of its `relatives` that are among the basic cases."""
        return []

    @property
    @abstractmethod
    def aspects(self) -> tuple[Aspect, ...]: ...

    def located(self, calls: Sequence[Arguments]) -> NDArray[np.intp]:
        """For each valid call, its region in each aspect."""
        table = self._for_aspects(calls)
        return np.array([aspect.locate(table) for aspect in self.aspects], np.intp).T

    def _for_aspects(self, calls: Sequence[Arguments]) -> Any:
        return calls

    def tiers(self, top: int) -> Iterator[Tier]:
        """The ranges of size in which the search climbs to `top`."""
        counts, low = list(self.search_counts), self.smallest_size
        while 2 * counts[-1][0] < top:
            counts.append((2 * counts[-1][0], max(counts[-1][1] // _FEWER_AT_TWICE_THE_SIZE, 4)))
        for end, count in counts:
            if sizes := range(low, min(2 * end, top) + 1, self.size_step):
                yield Tier(sizes, count)
            low = 2 * end + self.size_step

    def rungs(self, tier: Tier) -> Iterator[Tier]:
        """Narrow parts of a tier, each a little larger than the last, and ending with its top."""
        size, step = tier.sizes[0], self.size_step
        while size < tier.sizes[-1]:
            yield Tier(range(size, size + 1))
            size += max(step, int(size * (_RUNG_RATIO - 1)) // step * step)
        yield Tier(tier.sizes[-1:])

    @abstractmethod
    def draw(self, rng: Random, tier: Tier) -> Arguments:
        """Valid arguments, in regions that are chosen at random."""

    def draw_family(self, rng: Random, tier: Tier) -> list[Arguments]:
        """Several, where their true values are cheaper together."""
        return [self.draw(rng, tier)]

    def sweep(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """A case for each value of something on which algorithms switch, such as the perimeter."""
        return iter(())

    @abstractmethod
    def neighbour(self, rng: Random, arguments: Arguments) -> Arguments | None:
        """Valid arguments close to these, if some turn up."""

    def relatives(self, arguments: Arguments) -> Iterator[Arguments]:
        """Calls that a careless cache would take for this one."""
        return iter(())

    def near_miss(self, rng: Random, arguments: Arguments) -> Arguments | None:
        """These arguments, changed just enough to break a selection rule."""
        return None

    @abstractmethod
    def simpler(self, rng: Random, case: Case) -> Iterator[Arguments | None]:
        """What to try in place of a failing case."""

    @abstractmethod
    def cost(self, arguments: Arguments) -> float:
        """What a call takes from the budget of shrinking, which no clock may decide."""

    # How other libraries differ.

    def conventions(self) -> Iterator[Convention]:
        return iter(())

    @abstractmethod
    def variables(self, arguments: Arguments) -> dict[str, float]:
        """What the formula of a declared factor may depend on, by `variable_names`."""

    @property
    @abstractmethod
    def variable_names(self) -> tuple[str, ...]: ...

    @abstractmethod
    def dimensions(self, arguments: Arguments) -> dict[str, int]:
        """The numbers of which a normalisation is usually a power, each by its formula."""

    def normalised_by(self, case: Case) -> tuple[str, str] | None:
        """What a normalisation with no formula may depend on: its name, and its value here."""
        return None


def _instance(module: str, name: str) -> Function:
    found: Function = next(f for f in import_module(module).FUNCTIONS if f.name == name)
    return found
