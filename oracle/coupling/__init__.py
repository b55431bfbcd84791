"""Coupling coefficients, rotation matrices and spherical harmonics."""
