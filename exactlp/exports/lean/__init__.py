"""Lean 4, with its core library alone."""
