"""Scalar functions, the table of known ones, and maps as sums of terms. Nothing here knows what a cell is."""
