"""One module for each policy: its step generator, its kernel and its words."""
