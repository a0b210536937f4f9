"""Readers of matrices: tables, arrays and the printed forms of both."""
