"""Checked answers in words, derivations and listings."""
