"""Naming the cause of failures. What a diagnosis advises has been tried on the answers kept."""
