"""The paper's algorithms and measures, in integers alone.

A comment that starts with a number is that line of the paper's pseudocode. Each algorithm has a
file of its own. Below them, the states hold the formulas, and `stretch` and `ellipsoid` round.
"""
