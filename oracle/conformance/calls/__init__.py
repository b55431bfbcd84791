"""What a checked function, a call of it and an answer are."""
