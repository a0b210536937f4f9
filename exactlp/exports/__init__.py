"""An answer as a file that another tool checks: Coq, an SMT solver or a VIPR checker."""
