"""What can be asked: one file a question, in the table of `table.py`."""
