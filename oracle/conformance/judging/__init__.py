"""Errors, tolerances, diagnoses and baselines."""
