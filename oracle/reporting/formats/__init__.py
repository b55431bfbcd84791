"""One module a format, each with a function `render` from a result to text."""
