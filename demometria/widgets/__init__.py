"""Figures that the reader drags, live both in Jupyter and in the built book."""
