"""Matroids, and the random partitions of Theorem 5.1."""
