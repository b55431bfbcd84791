"""The exact number type."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from math import ceil, floor, gcd
from typing import TYPE_CHECKING, Any, Self, TypeVar

from gmpy2 import mpq, mpz

from oracle.errors import InputError, InputTypeError, OracleError
from oracle.exact.argument_types import ComplexNumber, SymbolValues
from oracle.exact.number import Number, is_array
from oracle.exact.printing import complex_text, scalar_latex, scalar_text
from oracle.exact.rationals import to_rational
from oracle.exact.rounding import nearest_decimal, nearest_double, require_digits, spare_bits_for
from oracle.exact.squarefree import split_square
from oracle.exact.tolerances import rounded_for_tolerances
from oracle.exact.units import RATIONAL, Unit, multiply_units

if TYPE_CHECKING:
    import mpmath
    import sympy
    from flint import acb

    from oracle.exact.ball import Ball

Rounded = TypeVar("Rounded")
_IMAGINARY: Unit = (-1, 0, ())


class Scalar(Number):
    """An exact number: a sum of rationals times square roots, i, powers of pi and real symbols.

    Each term is rational x i^(0 or 1) x sqrt(squarefree) x sqrt(pi)^n x a product of powers of
    symbols. That form is unique, so `==` is always decided. Sums, products and whole powers are
    exact, and so are quotients, unless the terms of the divisor differ in pi or in symbols.

    `float`, `complex`, `round` and every format specification of a float are correctly rounded
    from the exact value, with ties to even. `round(x)` is an int and `round(x, n)` a float. A
    specification that only pads, such as ">20", pads the exact text.

    Arithmetic with a NumPy scalar, or with an array of integers or objects, stays exact. With an
    array of floats it gives floats, as do `numpy.cos`, `numpy.isclose` and the like.
    `numpy.array(values, dtype=float)` rounds a list of scalars. In `pytest.approx` and
    `numpy.testing.assert_allclose` a scalar stands for its nearest double.

    Parameters
    ----------
    value : int, Fraction, float, complex or str
        Text such as "3/2" or "0.1", and SymPy, mpmath and NumPy numbers, are taken too. A float
        stands for its exact binary value.

    Raises
    ------
    InputError
        If the value is not finite, or has no such form, as cos(1) has none.

    Examples
    --------
    >>> x = (oracle.Scalar(2).sqrt() + 1) ** -1
    >>> x
    -1 + sqrt(2)
    >>> f"{x:.25f}", round(x, 3)
    ('0.4142135623730950488016887', 0.414)
    """

    __slots__ = ("_terms",)
    _op_priority = 100.0  # a SymPy operand must not take over

    _terms: dict[Unit, mpq]

    def __init__(self, value: ComplexNumber = 0) -> None:
        self._terms = as_scalar(value)._terms

    def __reduce__(self) -> tuple[Any, ...]:
        return from_terms, (self._terms,)

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Scalar):
            return self._terms == other._terms
        try:
            number = operand(other)
        except OracleError:
            return NotImplemented
        return NotImplemented if number is None else self._terms == number._terms

    def __hash__(self) -> int:
        if self._terms.keys() <= {RATIONAL, _IMAGINARY}:
            if _IMAGINARY not in self._terms:
                return hash(self._terms.get(RATIONAL, 0))
            if self == (nearest := complex(self)):
                return hash(nearest)
        return hash(frozenset(self._terms.items()))

    def __add__(self, other: object) -> Scalar:
        addend = other if type(other) is Scalar else operand(other)
        if addend is None:
            return NotImplemented
        terms = self._terms.copy()
        for unit, coefficient in addend._terms.items():
            if unit not in terms:
                terms[unit] = coefficient
            elif total := terms[unit] + coefficient:
                terms[unit] = total
            else:
                del terms[unit]
        return from_terms(terms)

    __radd__ = __add__

    def __neg__(self) -> Scalar:
        return from_terms({unit: -coefficient for unit, coefficient in self._terms.items()})

    def __pos__(self) -> Scalar:
        return self

    @rounded_for_tolerances
    def __sub__(self, other: object) -> Scalar:
        subtrahend = operand(other)
        return NotImplemented if subtrahend is None else self + -subtrahend

    @rounded_for_tolerances
    def __rsub__(self, other: object) -> Scalar:
        return (-self).__add__(other)

    def __mul__(self, other: object) -> Scalar:
        factor = other if type(other) is Scalar else operand(other)
        if factor is None:
            return NotImplemented
        terms: dict[Unit, mpq] = {}
        for left_unit, left in self._terms.items():
            for right_unit, right in factor._terms.items():
                whole, unit = multiply_units(left_unit, right_unit)
                product = left * right if whole == 1 else left * right * whole
                if unit not in terms:
                    terms[unit] = product
                elif total := terms[unit] + product:
                    terms[unit] = total
                else:
                    del terms[unit]
        return from_terms(terms)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Scalar:
        divisor = operand(other)
        return NotImplemented if divisor is None else self * divisor._reciprocal()

    @rounded_for_tolerances
    def __rtruediv__(self, other: object) -> Scalar:
        return self._reciprocal().__mul__(other)

    def __pow__(self, exponent: object) -> Scalar:
        if is_array(exponent):
            return NotImplemented
        power = to_rational(exponent, "the exponent")
        if power is None or power.denominator > 2:
            raise InputError(f"an exact power needs a whole or half-odd exponent, not {exponent}")
        base = self.sqrt() if power.denominator == 2 else self
        if power < 0:
            base = base._reciprocal()
        result = ONE
        for bit in bin(abs(int(power.numerator)))[2:]:
            result *= result
            if bit == "1":
                result *= base
        return result

    def __rpow__(self, other: object) -> Scalar:
        base = operand(other)
        return NotImplemented if base is None else base**self

    def _reciprocal(self) -> Scalar:
        if not self._terms:
            raise ZeroDivisionError("division by exact zero")
        if len(self._terms) == 1:
            [((radicand, pi_power, symbols), coefficient)] = self._terms.items()
            inverse = (radicand, -pi_power, tuple((name, -power) for name, power in symbols))
            return from_terms({inverse: 1 / (coefficient * radicand)})
        if len({unit[1:] for unit in self._terms}) > 1:
            raise InputError(f"1/({self}) has no exact form: its terms differ in pi or symbols")
        partner = self._conjugate_in_one_radical()
        return partner * (self * partner)._reciprocal()

    def _conjugate_in_one_radical(self) -> Scalar:
        """Flip the sign of one square root, so that the product with `self` is free of it."""
        radicands = [unit[0] for unit in self._terms]
        if min(radicands) < 0:
            return self.conjugate()
        # Shrink to a factor that divides each radicand or is coprime to it: no factoring needed.
        factor = max(radicands)
        for radicand in radicands:
            if (shared := gcd(factor, radicand)) > 1:
                factor = shared
        return from_terms({u: c if u[0] % factor else -c for u, c in self._terms.items()})

    def sqrt(self) -> Scalar:
        """Return the principal square root of a rational times a whole power of pi.

        Returns
        -------
        Scalar

        Raises
        ------
        InputError
            For any other scalar, whose root would not be one.

        Examples
        --------
        >>> oracle.Scalar("-8/9").sqrt()
        2*sqrt(2)*i/3
        """
        if not self._terms:
            return ZERO
        [((radicand, pi_power, symbols), square), *others] = self._terms.items()
        if others or radicand != 1 or pi_power % 2 or symbols:
            raise InputError(f"sqrt({self}) is not exact: only a rational times pi^n has a root")
        top_root, top_free = split_square(abs(square.numerator))
        bottom_root, bottom_free = split_square(square.denominator)
        unit = (top_free * bottom_free * (1 if square > 0 else -1), pi_power // 2, ())
        return from_terms({unit: mpq(top_root, bottom_root * bottom_free)})

    def conjugate(self) -> Scalar:
        """Return the complex conjugate. Symbols are real.

        Returns
        -------
        Scalar

        Examples
        --------
        >>> oracle.Scalar(1 + 2j).conjugate()
        1 - 2*i
        """
        return from_terms({u: c if u[0] > 0 else -c for u, c in self._terms.items()})

    @property
    def real(self) -> Scalar:
        """The real part.

        Examples
        --------
        >>> oracle.Scalar(1 + 2j).real
        1
        """
        return from_terms({u: c for u, c in self._terms.items() if u[0] > 0})

    @property
    def imag(self) -> Scalar:
        """The imaginary part.

        Examples
        --------
        >>> oracle.Scalar(1 + 2j).imag
        2
        """
        return from_terms({(-u[0], u[1], u[2]): c for u, c in self._terms.items() if u[0] < 0})

    @property
    def symbols(self) -> frozenset[str]:
        """The names of the real symbols in it.

        Examples
        --------
        >>> import sympy
        >>> oracle.Scalar(2 * sympy.Symbol("J")).symbols
        frozenset({'J'})
        """
        return frozenset(name for unit in self._terms for name, _ in unit[2])

    def subs(self, values: SymbolValues) -> Scalar | Ball:
        """Put real values in place of symbols.

        Parameters
        ----------
        values : mapping
            From a symbol's name, or the SymPy symbol, to its value. A name that is not one of its
            `symbols` gives a warning, and is passed over.

        Returns
        -------
        Scalar or Ball
            A ball if a value is one.

        Raises
        ------
        InputError
            If a value is not real.

        Examples
        --------
        >>> import sympy
        >>> oracle.Scalar(sympy.pi * sympy.Symbol("J")).subs({"J": "1/2"})
        pi/2
        """
        from oracle.exact.substitution import with_any_values

        known = known_values(values, self.symbols, "in this number")
        return with_any_values({(): self}, known, lambda terms: total(terms.values()))  # type: ignore[no-any-return]

    def as_rational(self) -> mpq | None:
        """Return its value as a rational, if it is one.

        Returns
        -------
        gmpy2.mpq or None

        Examples
        --------
        >>> oracle.Scalar(0.75).as_rational(), oracle.Scalar(2).sqrt().as_rational()
        (mpq(3,4), None)
        """
        return self._terms.get(RATIONAL, mpq(0)) if self._terms.keys() <= {RATIONAL} else None

    def _require_numeric(self) -> None:
        if names := self.symbols:
            raise InputTypeError(f"{self} has no value until {', '.join(sorted(names))} is given")

    def _seems_real(self) -> bool:
        return not self.imag

    def _ball(self) -> acb:
        """An Arb ball around it at the working precision."""
        from oracle.exact.enclosures import terms_ball

        self._require_numeric()
        return terms_ball(self._terms)

    def _round(self, rule: Callable[[mpq], Rounded], bits: int) -> Rounded:
        """Apply a monotone rounding rule. An irrational value is never a tie, so this ends."""
        self._require_real()
        if (rational := self.as_rational()) is not None:
            return rule(rational)
        from oracle.exact.enclosures import refine, rounded

        return refine(lambda: rounded(self._ball().real, rule), bits, "the rounding")

    def _sign(self) -> int:
        return self._round(lambda value: int(value > 0) - int(value < 0), 64)

    @rounded_for_tolerances
    def __abs__(self) -> Scalar:
        if self.imag:
            return (self * self.conjugate()).sqrt()
        return self if self._sign() >= 0 else -self

    def __float__(self) -> float:
        return self._round(nearest_double, 96)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __floor__(self) -> int:
        return int(self._round(floor, 64))

    def __ceil__(self) -> int:
        return int(self._round(ceil, 64))

    def __trunc__(self) -> int:
        return floor(self) if self._sign() >= 0 else ceil(self)

    __int__ = __trunc__

    def _scaled(self, places: int) -> tuple[bool, mpz]:
        bits = spare_bits_for(max(places, 0))
        return self._sign() < 0, abs(self._round(lambda x: round(x * mpq(10) ** places), bits))

    def _decimal(self, digits: int) -> Decimal:
        return self._round(lambda value: nearest_decimal(value, digits), spare_bits_for(digits))

    def digits(self, digits: int = 30) -> str:
        """Write its real and imaginary parts, each correctly rounded.

        Parameters
        ----------
        digits : int
            The number of significant digits.

        Returns
        -------
        str

        Raises
        ------
        TypeError
            If it holds a symbol.

        Examples
        --------
        >>> (1 + oracle.Scalar(-2).sqrt()).digits(5)
        '1.0000 + 1.4142i'
        """
        require_digits(digits)
        return complex_text(self.real._decimal(digits), self.imag._decimal(digits))

    def enclosure(self, digits: int = 30) -> acb:
        """Return a python-flint ball around it, of radius at most 10^-digits x its size.

        Parameters
        ----------
        digits : int

        Returns
        -------
        flint.acb

        Examples
        --------
        >>> oracle.Scalar(2).sqrt().enclosure(100).rad() < 1e-100
        True
        """
        from oracle.exact.ball import Ball

        return Ball(self._ball).enclosure(digits)

    def to_mpmath(self, digits: int = 30) -> mpmath.mpf | mpmath.mpc:
        """Convert to an mpmath number, whatever mpmath's own precision is.

        Parameters
        ----------
        digits : int
            How many significant digits must be right.

        Returns
        -------
        mpmath.mpf or mpmath.mpc

        Examples
        --------
        >>> print(oracle.Scalar(2).sqrt().to_mpmath())
        1.4142135623731
        """
        require_digits(digits)
        return decimal_to_mpmath(self.real._decimal(digits + 5), self.imag._decimal(digits + 5))

    def _mpmath_(self, bits: int, _rounding: str) -> Any:
        return self.to_mpmath(bits // 3 + 1)

    def to_sympy(self) -> sympy.Expr:
        """Convert to SymPy, exactly.

        Returns
        -------
        sympy.Expr
            Each symbol becomes `Symbol(name, real=True)`.

        Examples
        --------
        >>> oracle.Scalar("-1/2").sqrt().to_sympy()
        sqrt(2)*I/2
        """
        from oracle.exact.sympy_bridge import scalar_to_sympy

        return scalar_to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __repr__(self) -> str:
        return scalar_text(self._terms)

    def latex(self) -> str:
        r"""Write it in LaTeX.

        Returns
        -------
        str
            Without dollar signs.

        Examples
        --------
        >>> print(oracle.Scalar("1/2").sqrt().latex())
        \frac{\sqrt{2}}{2}
        """
        return scalar_latex(self._terms)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


class WithoutSymbols:
    """What certified results have, so that they can stand beside exact ones."""

    @property
    def symbols(self) -> frozenset[str]:
        """The names of its symbols: none, since it is made of numbers.

        Examples
        --------
        >>> oracle.wigner_d(1, 0, 0, 1).symbols
        frozenset()
        """
        return frozenset()

    def subs(self, values: SymbolValues) -> Self:
        """Return it as it is, since it holds no symbol.

        Parameters
        ----------
        values : mapping
            Any name in it gives a warning.

        Returns
        -------
        itself

        Examples
        --------
        >>> oracle.wigner_d(1, 0, 0, 1).subs({}).digits(3)
        '0.540'
        """
        known_values(values, self.symbols, "in this certified result")
        return self


def from_terms(terms: dict[Unit, mpq]) -> Scalar:
    """Wrap canonical terms: none zero, and not to be changed afterwards."""
    scalar = object.__new__(Scalar)
    scalar._terms = terms
    return scalar


def from_rational(value: Any) -> Scalar:
    return from_terms({RATIONAL: mpq(value)} if value else {})


def terms_of(scalar: Scalar) -> Mapping[Unit, mpq]:
    return scalar._terms


def ball_of(number: Scalar | Ball) -> acb:
    """An Arb ball around the number at the working precision."""
    return number._ball()


def _convert(value: Any, name: str) -> Scalar | None:
    if isinstance(value, Scalar):
        return value
    if type(value) is int or type(value) is mpq:
        return from_rational(value)
    if (rational := to_rational(value, name)) is not None:
        return from_rational(rational)
    if is_sympy_expression(value):
        from oracle.exact.sympy_bridge import scalar_from_sympy

        return scalar_from_sympy(value, name)
    if hasattr(value, "imag") and not getattr(value, "ndim", 0):
        real, imaginary = to_rational(value.real, name), to_rational(value.imag, name)
        if real is not None and imaginary is not None:
            return from_terms({u: c for u, c in ((RATIONAL, real), (_IMAGINARY, imaginary)) if c})
    return None


def is_sympy_expression(value: object) -> bool:
    """Whether it is a SymPy scalar, told without importing SymPy."""
    return hasattr(value, "as_coeff_Mul") and not getattr(value, "is_Matrix", False)


def operand(value: object) -> Scalar | None:
    """The exact value of a number in arithmetic; None for anything else, text included."""
    return None if isinstance(value, str) else _convert(value, "a number")


def as_scalar(value: object, name: str = "the value") -> Scalar:
    scalar = _convert(value, name)
    if scalar is None:
        raise InputTypeError(f"{name} must be an exact number, not {type(value).__name__}")
    return scalar


def sqrt(value: object) -> Scalar:
    return as_scalar(value).sqrt()


def symbol(name: str) -> Scalar:
    return from_terms({(1, 0, ((name, 1),)): mpq(1)})


def known_values(values: SymbolValues, symbols: frozenset[str], where: str) -> SymbolValues:
    """Those for these symbols. The caller of `subs` is warned of any other, as of a misprint."""
    if unknown := sorted(set(map(str, values)) - symbols):
        known = ", ".join(sorted(symbols)) or "none"
        message = f"there is no symbol {', '.join(unknown)} {where} (symbols: {known})"
        warnings.warn(message, stacklevel=3)
    return {name: value for name, value in values.items() if str(name) in symbols}


def substituted(scalar: Scalar, values: Mapping[Any, object]) -> Scalar:
    """With values in place of those symbols that it has. Other names are passed over."""
    replacements = {str(name): as_scalar(value, str(name)) for name, value in values.items()}
    for name, value in replacements.items():
        if value.imag:
            raise InputError(f"the symbol {name} is real, so it cannot be {value}")
    result = ZERO
    for (radicand, pi_power, symbols), coefficient in scalar._terms.items():
        term = from_terms({(radicand, pi_power, ()): coefficient})
        for name, power in symbols:
            term *= replacements.get(name, symbol(name)) ** power
        result += term
    return result


def total(scalars: Iterable[Scalar]) -> Scalar:
    terms: dict[Unit, mpq] = {}
    for scalar in scalars:
        for unit, coefficient in scalar._terms.items():
            terms[unit] = terms[unit] + coefficient if unit in terms else coefficient
    return from_terms({unit: coefficient for unit, coefficient in terms.items() if coefficient})


def least_denominator(values: Iterable[Scalar]) -> Scalar:
    """The least power of pi and of each symbol that leaves none of these with a negative one."""
    units = [unit for value in values for unit in terms_of(value)]
    powers: dict[str, int] = {}
    for name, power in (item for unit in units for item in unit[2] if item[1] < 0):
        powers[name] = max(powers.get(name, 0), -power)
    pi_power = max([0, *(-unit[1] for unit in units)])
    return from_terms({(1, pi_power, tuple(sorted(powers.items()))): mpq(1)})


def decimal_to_mpmath(real: Decimal, imaginary: Decimal) -> Any:
    import mpmath

    def part(value: Decimal) -> Any:
        exact = mpq(*value.as_integer_ratio())
        bits = 4 * len(value.as_tuple().digits)
        return mpmath.libmp.from_rational(exact.numerator, exact.denominator, bits, "n")

    if imaginary:
        return mpmath.mp.make_mpc((part(real), part(imaginary)))
    return mpmath.mp.make_mpf(part(real))


ZERO = from_rational(0)
ONE = from_rational(1)
I = from_terms({_IMAGINARY: mpq(1)})
PI = from_terms({(1, 2, ()): mpq(1)})
