"""Which cases are asked, and the running of a whole check."""
