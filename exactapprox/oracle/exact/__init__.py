"""One input at a time: exact where it can be, and by balls of rising precision elsewhere."""
