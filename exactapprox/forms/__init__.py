"""The forms that an approximation takes."""
