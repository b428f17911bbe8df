"""Complexes to and from other libraries' objects."""
