"""Which sets of elements are feasible: matchings, assignments of items, and matroids."""
