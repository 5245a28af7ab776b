"""Monte Carlo, exact answers, adversaries, the ledger and search."""
