"""Judging other implementations against the exact values."""
