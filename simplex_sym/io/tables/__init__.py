"""Tables of text: their rows, their columns and the labels in them."""
