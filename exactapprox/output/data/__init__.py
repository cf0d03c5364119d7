"""The one reader of data files."""

from .reader import Data, read_data

__all__ = ["Data", "read_data"]
