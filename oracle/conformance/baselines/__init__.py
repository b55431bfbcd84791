"""The accepted profile of an implementation: its file, and what counts as worse."""
