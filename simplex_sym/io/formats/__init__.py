"""A file for each format of complexes, and the choice between them."""
