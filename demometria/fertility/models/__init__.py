"""Otto's adaptations of the Lee-Carter model to fertility."""
