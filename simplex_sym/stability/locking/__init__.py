"""Phase locking in Kuramoto's model."""
