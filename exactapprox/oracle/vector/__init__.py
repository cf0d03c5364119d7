"""Many inputs at a time: enclosures held in arrays of doubles."""
