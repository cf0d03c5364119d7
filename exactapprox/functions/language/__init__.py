"""Text and SymPy in, text and SymPy out."""
