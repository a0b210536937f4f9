"""Python's objects in: arrays, strings, SymPy, Sage, cobra, PuLP and Pyomo."""
