"""Growth, the stable population and projection."""
