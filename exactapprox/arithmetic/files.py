"""Reading and writing whole files, with errors that name the cause."""

import os
import secrets
from pathlib import Path

from .errors import InvalidInput

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike) -> None:
    """Refuse a path that cannot be written before any work is spent on its contents."""
    target = Path(path)
    if os.path.isdir(target):
        raise InvalidInput(f"cannot write {path}: it is a folder")
    if not os.path.isdir(target.parent):
        raise InvalidInput(f"cannot write {path}: the folder {target.parent} does not exist")


def write_atomically(path: PathLike, text: str | bytes) -> None:
    """Afterwards the file holds all of the text, or is as it was before."""
    check_writable(path)
    contents = text.encode() if isinstance(text, str) else text
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe is not ours to replace
            Path(path).write_bytes(contents)
        else:
            _replace(Path(os.path.realpath(path)), contents)
    except OSError as error:
        raise InvalidInput(f"cannot write {path}: {error.strerror}") from None


def _replace(target: Path, contents: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def read_bytes(path: PathLike) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InvalidInput(f"cannot read {path}: {error.strerror}") from None
    except (TypeError, ValueError):
        raise InvalidInput(f"{path!r:.60} is not the path of a file") from None
