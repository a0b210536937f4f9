"""Maximum supports: presolve, long steps, and what completes the paper's answers."""
