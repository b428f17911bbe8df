"""Equilibria and their linear stability."""
