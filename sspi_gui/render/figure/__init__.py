"""Figures for print: a graph or a sweep alone, in black and white. Lengths are in points, with y downwards."""
