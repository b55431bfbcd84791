"""The ledger of the paper: each claim as printed, and the computation that decides it."""
