"""The laws, one module a group."""
