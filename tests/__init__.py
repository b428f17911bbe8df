"""A regular package, so that `python -m tests.campaign` finds it before any installed package of this name."""
