"""The best polynomial in the sup norm, found by Remez's exchange and then proved."""
