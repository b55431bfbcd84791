"""The operators and states of the expression language, whose syntax is in exact/language."""
