"""Exact answers for finite distributions: every case, with its probability."""
