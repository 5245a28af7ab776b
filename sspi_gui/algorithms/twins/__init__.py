"""The offline twins. They are their own readings of the pseudocode, and import none of the online policies."""
