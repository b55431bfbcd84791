"""The functions that can be checked: their parameters, selection rules and default sizes."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Literal

from oracle.coupling.selection import is_projection, is_triad
from oracle.errors import InputError
from oracle.files.text import quoted

# By kind of parameter: j and m are doubled ints; `spins` is a tuple of those; an angle or time is
# a float; `angles` is a tuple of pairs of floats; an array is nested tuples of complex numbers.
Arguments = tuple[Any, ...]

ARRAY_KINDS = ("matrix", "coefficients")


@dataclass(frozen=True, eq=False)
class Function:
    """`triads` and `projections` hold positions in `signature`, which lists name:kind pairs.

    The m, weighted by `m_signs`, must add up to 0. `rival_orders` are those of other libraries.
    """

    name: str
    signature: str
    result: Literal["real", "complex", "matrix", "coefficients"]
    default_max_j: int
    triads: tuple[tuple[int, int, int], ...] = ()
    projections: tuple[tuple[int, int], ...] = ()
    m_signs: tuple[int, ...] = ()
    whole: bool = False
    rival_orders: tuple[str, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return function_named, (self.name,)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(item.partition(":")[0] for item in self.signature.split())

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        return tuple(item.partition(":")[2] or "j" for item in self.signature.split())

    @cached_property
    def momenta(self) -> tuple[int, ...]:
        """The positions of every j and m."""
        return self.positions("j", "m")

    @property
    def takes_spins(self) -> bool:
        return self.kinds[0] == "spins"

    def positions(self, *kinds: str) -> tuple[int, ...]:
        return tuple(index for index, kind in enumerate(self.kinds) if kind in kinds)

    def is_defined(self, arguments: Arguments) -> bool:
        """Whether there is a right answer at all, be it 0."""
        if any(arguments[index] < 0 for index in self.momenta if self.kinds[index] == "j"):
            return False
        if self.whole and any(arguments[index] % 2 for index in self.momenta):
            return False
        if self.name == "tensor_operator":
            two_spin, two_rank, two_order = arguments
            return is_triad(two_spin, two_spin, two_rank) and is_projection(two_rank, two_order)
        return True

    def obeys_selection_rules(self, arguments: Arguments) -> bool:
        for a, b, c in self.triads:
            if not is_triad(arguments[a], arguments[b], arguments[c]):
                return False
        if not all(is_projection(arguments[j], arguments[m]) for j, m in self.projections):
            return False
        if self.name == "gaunt" and sum(arguments[:3]) % 4:
            return False
        signed = zip(self.m_signs, self.projections, strict=False)
        return not sum(sign * arguments[m] for sign, (_, m) in signed)


_COLUMNS = ((0, 3), (1, 4), (2, 5))

FUNCTIONS = {
    function.name: function
    for function in (
        Function(
            "clebsch_gordan",
            "j1 m1:m j2 m2:m j m:m",
            "real",
            1000,
            triads=((0, 2, 4),),
            projections=((0, 1), (2, 3), (4, 5)),
            m_signs=(1, 1, -1),
            rival_orders=("j1,j2,j,m1,m2,m", "j1,j2,m1,m2,j,m", "j,m,j1,m1,j2,m2"),
        ),
        Function(
            "wigner_3j",
            "j1 j2 j3 m1:m m2:m m3:m",
            "real",
            1000,
            triads=((0, 1, 2),),
            projections=_COLUMNS,
            m_signs=(1, 1, 1),
            rival_orders=("j1,m1,j2,m2,j3,m3",),
        ),
        Function(
            "wigner_6j",
            "j1 j2 j3 j4 j5 j6",
            "real",
            1000,
            triads=((0, 1, 2), (0, 4, 5), (3, 1, 5), (3, 4, 2)),
            rival_orders=("j1,j2,j5,j4,j3,j6", "j1,j4,j2,j5,j3,j6"),
        ),
        Function(
            "wigner_9j",
            "j1 j2 j3 j4 j5 j6 j7 j8 j9",
            "real",
            40,
            triads=((0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8)),
            rival_orders=("j1,j2,j4,j5,j3,j6,j7,j8,j9",),
        ),
        Function(
            "racah_w",
            "a b c d e f",
            "real",
            200,
            triads=((0, 1, 4), (2, 3, 4), (0, 2, 5), (1, 3, 5)),
            rival_orders=("a,b,e,d,c,f",),
        ),
        Function(
            "gaunt",
            "l1 l2 l3 m1:m m2:m m3:m",
            "real",
            200,
            triads=((0, 1, 2),),
            projections=_COLUMNS,
            m_signs=(1, 1, 1),
            whole=True,
            rival_orders=("l1,m1,l2,m2,l3,m3",),
        ),
        Function("wigner_d", "j m1:m m2:m beta:angle", "real", 100, projections=((0, 1), (0, 2))),
        Function(
            "spherical_harmonic",
            "l m:m theta:angle phi:angle",
            "complex",
            1000,
            projections=((0, 1),),
            whole=True,
            rival_orders=("m,l,phi,theta", "m,l,theta,phi"),
        ),
        Function("tensor_operator", "J j m:m", "matrix", 12, projections=((1, 2),)),
        Function("wigner_function", "spins:spins matrix:matrix angles:angles", "complex", 6),
        Function("husimi_function", "spins:spins matrix:matrix angles:angles", "complex", 6),
        Function("wigner_transform", "spins:spins matrix:matrix", "coefficients", 6),
        Function("star_product", "spins:spins a:coefficients b:coefficients", "coefficients", 3),
        Function("moyal_rhs", "spins:spins h:coefficients rho:coefficients", "coefficients", 3),
        Function("evolve", "spins:spins hamiltonian:matrix rho:matrix t:time", "matrix", 3),
    )
}


def function_named(name: str) -> Function:
    key = name.strip().lower().replace("-", "_").replace(" ", "_")
    if key not in FUNCTIONS:
        close = get_close_matches(key, FUNCTIONS, 1)
        advice = f"did you mean {close[0]}?" if close else f"there are {', '.join(FUNCTIONS)}"
        raise InputError(f"there is no function {quoted(name)}; {advice}")
    return FUNCTIONS[key]
