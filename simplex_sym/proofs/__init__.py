"""Claims and their verdicts: zero tests, counterexamples, and what needs them. Nothing here knows what a cell is."""
