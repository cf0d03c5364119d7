"""Source code for an approximation, with a proved bound on its total error."""

from .api import Code, generate_code

__all__ = ["Code", "generate_code"]
