"""The shadow of a system on some of its variables, with the proof that nothing is lost."""
