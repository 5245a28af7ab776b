"""The online phase as NumPy kernels. A market holds all that does not depend on the arrival order."""
