"""The tree search over the cases of formulas."""
