"""Where a formula is not smooth, and what it does there."""
