from ...fields import Kind
from .checks import CHECK
from .references import VALUES

KINDS: list[Kind] = [VALUES, CHECK]
