"""The types that public functions take and return, as an editor shows them."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, SupportsFloat, TypeAlias

if TYPE_CHECKING:
    from sympy import Expr

    from oracle.exact.ball import Ball
    from oracle.exact.scalar import Scalar

# A j or an m: 2, 1.5, Fraction(3, 2), "3/2", or a NumPy or SymPy number.
HalfInteger: TypeAlias = int | float | Fraction | str | SupportsFloat
# An angle in radians, or a cosine: also "pi/3", a `Scalar` or a SymPy expression.
Real: TypeAlias = "int | float | Fraction | str | SupportsFloat | Scalar | Expr"
# Exact where the arguments allow, a formula for symbols, and a ball otherwise.
Value: TypeAlias = "Scalar | Ball | Expr"
