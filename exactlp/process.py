"""Whether this process is the command line's own, and so holds no program of a user."""

is_ours = False
