"""Measures and models of childbearing."""
