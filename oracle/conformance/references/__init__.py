"""True values that families of functions share, in balls, at the speed that a search needs."""
