"""Arithmetic in text: the one grammar, and the expression language as far as it means numbers."""
