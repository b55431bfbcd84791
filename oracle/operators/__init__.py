"""The matrix witness: spin systems, exact operators and the expression language."""
