"""What the views follow: the document, the selection, the cursor and the statistics."""
