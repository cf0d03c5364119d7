"""The functions that a formula may use: a few primitives with enclosures, and the rest defined by them."""
