"""What each element adds to the two means, and why."""
