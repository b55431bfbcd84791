"""Exact scalars, half-integers, correct rounding and balls."""
