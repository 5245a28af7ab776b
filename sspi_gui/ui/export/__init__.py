"""Pictures, animations and tables as files. Nothing here depends on a window."""
