"""Exact linear algebra, over the rationals and over fields of parameters."""
