"""The steps that animate a run: captions and marks, written from what the policy did."""
