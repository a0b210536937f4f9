"""Readers of linear systems and programs."""
