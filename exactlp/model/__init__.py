"""Problems, options and proofs. Everything else stands on these, and they know no solver."""
