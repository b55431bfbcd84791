"""How large an error may be."""

import math
from dataclasses import dataclass, replace

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.judging.default_bounds import ATOL, RTOL, Default, in_single_precision
from oracle.errors import InputError, LimitError

_BLUR_OF_AN_ANGLE = 1e-3  # An allowance for more than this would pass any answer.
_ULP_OF_ONE = 2.0**-52
_DOUBLE_ULPS_IN_A_SINGLE = 2.0**29


def size_of_neighbours(function: Function, arguments: Arguments) -> float:
    """The most that the values on both sides of a call reach, but no more than is typical."""
    size, typical = 0.0, function.typical(arguments)
    for pair in function.flanks(arguments):
        try:
            values = abs(function.doubles(pair).high) / list(map(function.scale, pair))
        except LimitError:
            continue
        if (size := max(size, float(values.min()) * function.scale(arguments))) >= typical:
            return typical
    return size


@dataclass(frozen=True)
class Tolerance:
    """An answer must be within atol + rtol |exact|, and within `max_ulp` too if that is given.

    The first bound grows by what `input_ulps` in the real inputs do to the true value. With
    `spares_nodes`, which holds unless rtol or atol is given, |exact| is that of the neighbours
    where those are larger.
    """

    rtol: float = RTOL
    atol: float = ATOL
    max_ulp: float | None = None
    input_ulps: float = 4.0
    spares_nodes: bool | None = None

    def __post_init__(self) -> None:
        for name, bound in self.bounds.items():
            if bound is not None and not 0 <= bound < math.inf:
                raise InputError(
                    f"{name.replace('_', '-')} must be a finite number of at least 0, not {bound}"
                )
        if self.spares_nodes is None:
            is_default = isinstance(self.rtol, Default) and isinstance(self.atol, Default)
            object.__setattr__(self, "spares_nodes", is_default)

    @property
    def bounds(self) -> dict[str, float | None]:
        return {name: getattr(self, name) for name in ("rtol", "atol", "max_ulp", "input_ulps")}

    def __str__(self) -> str:
        text = f"error <= {self.atol:g} + {self.rtol:g} x |exact|"
        if self.spares_nodes:
            text += " (at a node, its neighbours')"
        if self.input_ulps:
            text += f" + the effect of {self.input_ulps:g} ulps in inputs"
        return text if self.max_ulp is None else f"{text}, and at most {self.max_ulp:g} ulp"

    def asked(self) -> dict[str, float]:
        """The bounds that must be named to get this tolerance again."""
        usual = Tolerance().bounds
        return {
            name: bound
            for name, bound in self.bounds.items()
            if bound is not None
            and (bound, isinstance(bound, Default))
            != (usual[name], isinstance(usual[name], Default))
        }

    def for_single_precision(self) -> "Tolerance":
        """Bounds that were left at their defaults are widened, and ulps are those of a float32."""
        widened = self.times(_DOUBLE_ULPS_IN_A_SINGLE)
        rtol, atol = in_single_precision(self.rtol), in_single_precision(self.atol)
        return replace(widened, rtol=rtol, atol=atol)

    def times(self, factor: float) -> "Tolerance":
        return Tolerance(
            self.rtol * factor,
            self.atol * factor,
            self.max_ulp and self.max_ulp * factor,
            self.input_ulps * factor,
            self.spares_nodes,
        )

    def allowance(
        self, function: Function, arguments: Arguments, size: float, excess: float
    ) -> float:
        """What the inputs and a node add to the bound for a true value of this size.

        Both are dear, so each is left out if it is not needed, or could never make up for `excess`.
        """
        allowed = self._for_inputs(function, arguments, excess)
        if self.spares_nodes and 0 < excess - allowed <= self.rtol * (
            function.typical(arguments) - size
        ):
            allowed += self.rtol * max(size_of_neighbours(function, arguments) - size, 0.0)
        return allowed

    def _for_inputs(self, function: Function, arguments: Arguments, excess: float) -> float:
        change = self.input_ulps * _ULP_OF_ONE
        if not change or not excess <= change * function.sensitivity_bound(arguments):
            return 0.0
        angles = function.positions("polar", "azimuth", "tilt", "points")
        if any(np.abs(arguments[index]).max() * change > _BLUR_OF_AN_ANGLE for index in angles):
            return 0.0
        return change * function.sensitivity(arguments)
