"""The input spaces that families of functions share: their regions, and how cases are drawn."""
