"""Wigner functions, star products, the Moyal equation and evolution."""
