"""Three kernels for the star product that share no mathematics.

Each works on plain terms: a factor (site, j, m) is Y_jm with j > 0 on that sphere, and a sphere
that a term leaves out holds the constant 1. `sizes` gives 2J + 1 for each sphere.
"""
