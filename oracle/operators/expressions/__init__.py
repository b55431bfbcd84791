"""The expression language: spelling, tokens, grammar, and the value that a tree stands for."""
