"""The paper's algorithms and measures, in integers alone."""
