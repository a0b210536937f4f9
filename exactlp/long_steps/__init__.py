"""Beyond the paper: one rescaled frame, with long steps for cones and a path for programs."""
