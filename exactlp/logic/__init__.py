"""Implications, SymPy terms, and answers told as derivations."""
