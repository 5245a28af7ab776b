"""The built-in policies, each defined once and in the form that a user's own policy has."""
