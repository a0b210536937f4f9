"""Linear programs from a guessed basis: guess in doubles, solve exactly, repair."""
