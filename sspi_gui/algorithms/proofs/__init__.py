"""The chains of inequalities behind the guarantees, and the safe edges that they count."""
