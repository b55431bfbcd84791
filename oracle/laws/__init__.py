"""Each law stated once, with the means to sample it and to prove it."""
