"""Files by which Coq's kernel checks a proof, with no trust in this package or in SymPy."""
