"""An implementation, judged against the exact values."""
