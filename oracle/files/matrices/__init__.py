"""Square matrices from files, in the forms in which programs print and save them."""

from oracle.files.matrices.reading import parse_matrix, read_matrix

__all__ = ["parse_matrix", "read_matrix"]
