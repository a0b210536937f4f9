"""Coq: a theorem for each statement."""
