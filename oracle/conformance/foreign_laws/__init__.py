"""The laws, tested on another implementation in double precision and in its own conventions."""
