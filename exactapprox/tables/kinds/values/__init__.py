from ...fields import Kind

KINDS: list[Kind] = []
