"""Time evolution on Wigner functions alone: closed forms, and certified digits."""
