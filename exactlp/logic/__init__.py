"""Implications, formulas and their cases, SymPy terms, and answers told as derivations."""
