"""The types of the numbers that users give, for annotations."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, SupportsComplex, SupportsFloat, TypeAlias

HalfInteger: TypeAlias = int | Fraction | float | str | SupportsFloat
"""A whole or half-odd number: 2, 1.5, "3/2", or a Fraction, NumPy or SymPy number."""

RealNumber: TypeAlias = int | Fraction | float | str | SupportsFloat
"""An angle or a time: 0.5, "1/3", "pi/2", a Scalar or Ball, or a NumPy, mpmath or SymPy value.

A float stands for its exact binary value. A SymPy expression may hold real symbols.
"""

ComplexNumber: TypeAlias = RealNumber | complex | SupportsComplex
"""A number that `Scalar` can hold exactly, real or not."""

SymbolValues: TypeAlias = Mapping[Any, RealNumber]
"""Values for symbols. A key is a symbol's name, or the SymPy symbol itself."""
