"""Rates, probabilities, and how to compare them between populations."""
