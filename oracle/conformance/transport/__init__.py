"""Getting answers: child processes, the line protocol and tables of results."""
