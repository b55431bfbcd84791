"""What `evolve` returns for a numeric time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import product as cartesian

from flint import acb

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.ball import Ball
from oracle.exact.kept import Kept, euclidean_norm
from oracle.exact.scalar import ONE, PI, ball_of, sqrt
from oracle.operators.certified import CertifiedOperator, entropy_of_spins
from oracle.operators.certified_sum import CertifiedSum, wrong_kind
from oracle.operators.internal import sizes_of, traits_of
from oracle.operators.linear import SystemSum
from oracle.operators.operator import Operator
from oracle.phase_space.ball_transform import Enclosures
from oracle.phase_space.certified_function import CertifiedFunction, conjugated, weighted_by_norm
from oracle.phase_space.routes import algebraic
from oracle.phase_space.routes.expansions import norm_of
from oracle.phase_space.transform import WignerFunction, wigner


def _star(left: Kept[Enclosures], right: Kept[Enclosures], sizes: Sequence[int]) -> Enclosures:
    require_within("terms", len(left()) * len(right()), "the number of pairs of terms to multiply")
    result: Enclosures = defaultdict(acb)
    for (first, a), (second, b) in cartesian(left().items(), right().items()):
        for product, value in algebraic.plain_star(sizes, {first: ONE}, {second: ONE}).items():
            result[product] += a * b * ball_of(value)
    return dict(result)


class CertifiedEvolution(CertifiedFunction):
    """A Wigner function at a numeric time, from `evolve`. Every number from it is a `Ball`.

    It has the methods of a `WignerFunction`, but for the pointwise product and the brackets, and
    can be evolved again. `assert_close` takes it as its matrix. A pickle holds the inputs, so a
    loaded copy still shrinks if they were exact.

    Examples
    --------
    >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
    >>> later = oracle.evolve(z, x, 1, digits=4)
    >>> later - x
    (-0.4597) I1x + (0.8415) I1y
    >>> oracle.evolve(z, later, -1, digits=4)
    (1.000) I1x
    """

    def _as_function(self, other: object) -> CertifiedEvolution:
        is_ours = isinstance(other, SystemSum | CertifiedSum)
        return self._lifted(wigner(other) if is_ours else other)  # type: ignore[call-overload]

    def star(
        self, other: WignerFunction | CertifiedEvolution, method: str = "auto"
    ) -> CertifiedEvolution:
        """Return the star product: W_A star W_B = W_AB.

        Parameters
        ----------
        other : WignerFunction or CertifiedEvolution
            The right factor, on the same system.
        method : {"auto", "algebraic", "matrix"}
            The route, as in `WignerFunction.star`.

        Returns
        -------
        CertifiedEvolution

        Examples
        --------
        >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
        >>> oracle.evolve(z, x, 1, digits=3).star(x)
        (0.135) + (-0.421i) I1z
        """
        if method not in ("auto", "algebraic", "matrix"):
            raise InputError(f"a certified factor takes auto, algebraic or matrix, not {method!r}")
        if not isinstance(other, WignerFunction | CertifiedEvolution):
            raise wrong_kind("a WignerFunction, exact or certified", other)
        right = self._lifted(other)
        if method == "matrix" or (method == "auto" and self._is_dense_beside(right)):
            return self._of(self.operator() @ right.operator())
        harmonics = Kept(_star, self._harmonics, right._harmonics, sizes_of(self.system))
        # For few terms on many spins, the norm of the product is about this.
        scale = self._traits.scale * right._traits.scale / sqrt(self.system.dimension)
        return type(self)(harmonics, replace(self._traits, scale=scale, is_hermitian=False))

    def _is_dense_beside(self, other: CertifiedEvolution) -> bool:
        """Whether there are more pairs of harmonics than entries of a matrix."""
        if self._matrix is not None or other._matrix is not None:
            return True
        pairs = len(self._in_harmonics(1)) * len(other._in_harmonics(1))
        return pairs > self.system.dimension**2

    def expectation(self, observable: Observable) -> Ball:
        """Return tr(A rho(t)), which is the integral of the product of the two Wigner functions.

        Parameters
        ----------
        observable : Operator or WignerFunction, exact or certified
            A, without symbols. It need not be Hermitian.

        Returns
        -------
        Ball

        Raises
        ------
        InputError
            If A is on another system or holds a symbol.

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> z, x = (oracle.wigner(system.operator(a)) for a in ("Iz", "Ix"))
        >>> oracle.evolve(z, x, 1).expectation(system.operator("2 I+")).digits(5)
        '0.54030 + 0.84147i'
        """
        if self._matrix is not None:
            return self._matrix.expectation(observable)
        other, area = self._as_function(observable), (4 * PI) ** len(self.system)

        def evaluate() -> acb:
            state = self._harmonics()
            overlaps = (
                ball.conjugate() * state[p] * ball_of(norm_of(p)) ** 2
                for p, ball in conjugated(other._harmonics()).items()
                if p in state
            )
            return sum(overlaps, acb(0)) * ball_of(area)

        return self._number(
            evaluate,
            self._traits.is_hermitian and other._traits.is_hermitian,
            lambda: other._is_nearly_hermitian() and self._is_nearly_hermitian(),
            other._traits.scale,
        )

    def distance(self, other: Observable) -> Ball:
        """Return the Hilbert-Schmidt (Frobenius) norm of the difference of the two operators.

        Parameters
        ----------
        other : WignerFunction or Operator, certified or exact

        Returns
        -------
        Ball

        Raises
        ------
        InputError
            If the systems differ.

        Examples
        --------
        >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
        >>> float(oracle.evolve(z, x, "pi/2").distance(x))
        1.0
        """
        theirs = self._as_function(other)
        if self._matrix is not None or theirs._matrix is not None:
            return self.operator().distance(theirs.operator())
        gap, root = self - theirs, sqrt(4 * PI) ** len(self.system)
        return self._number(
            lambda: euclidean_norm(weighted_by_norm(gap._harmonics())) * ball_of(root),
            is_real=True,
            scale=traits_of(gap).scale / self._traits.scale,
        )

    def entropy(self, *spins: int) -> Ball:
        """Return the von Neumann entropy -tr(rho log2 rho) of some spins, the others traced out.

        The state must be Hermitian, have trace 1 and have no negative eigenvalue, each to within
        the rounding of doubles. `CertifiedOperator.entropy` states the rule.

        Parameters
        ----------
        *spins : int
            The spins to keep; by default, all.

        Returns
        -------
        Ball
            In bits.

        Raises
        ------
        InputError
            If it is no state.
        LimitError
            If the part is past the limit `entropy_dimension`.

        Examples
        --------
        >>> pair = oracle.SpinSystem("1/2", "1/2")
        >>> H, rho = (oracle.wigner(pair.operator(a)) for a in ("I1.I2", "|ab>"))
        >>> float(oracle.evolve(H, rho, "pi/2").entropy(1))
        1.0
        """
        return entropy_of_spins(self, spins)

    def tolist(self) -> list[list[Ball]]:
        """Return the rows of its operator's matrix, which is what `assert_close` compares.

        Returns
        -------
        list of list of Ball

        Examples
        --------
        >>> z = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
        >>> float(oracle.evolve(z, z, 1).tolist()[0][0])
        0.5
        """
        return self.operator().entries()


Observable = Operator | WignerFunction | CertifiedOperator | CertifiedEvolution
