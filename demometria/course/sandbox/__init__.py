"""Runs students' code in confined processes, from which only plain values come back."""
