"""Files and text for people."""
