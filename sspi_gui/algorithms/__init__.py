"""The paper's algorithms, the matroids and the prophet."""
