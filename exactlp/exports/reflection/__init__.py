"""Statements as data for a verified checker, which Lean and Coq both run."""
