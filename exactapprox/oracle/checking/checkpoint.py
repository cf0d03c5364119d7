"""The finished part of a sweep, kept in a file.

Later releases must resume it. So a change to the tasks of a check, to their digest or to a Tally needs a new version,
and a way to read the old one.
"""

import hashlib
import json
import os
import time
from dataclasses import asdict
from typing import Any

from ...arithmetic.errors import InvalidInput
from ...arithmetic.files import PathLike, check_writable, read_bytes, write_atomically
from .tally import Tally

_VERSION = 1
_SAVE_SECONDS = 1.0


def digest(contents: Any) -> str:
    return hashlib.sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()


class Progress:
    """The tasks that are done, and their tally. `run` is a digest of all that the result depends on."""

    def __init__(self, path: PathLike | None, run: str) -> None:
        self._path, self._run, self._saved_at = path, run, time.monotonic()
        self._state: tuple[frozenset[int], Tally] = frozenset(), Tally()
        if path is not None:
            if not isinstance(path, str | os.PathLike):
                raise InvalidInput(f"checkpoint must be the path of a file, not {path!r:.40}")
            check_writable(path)
            if os.path.exists(path) and os.path.getsize(path):
                self._state = self._read(path)

    @property
    def done(self) -> frozenset[int]:
        return self._state[0]

    @property
    def tally(self) -> Tally:
        return self._state[1]

    def add(self, task: int, tally: Tally) -> None:
        total = Tally()
        total.merge(self.tally)
        total.merge(tally)
        self._state = self.done | {task}, total  # one step, so that Ctrl-C cannot part the two
        if time.monotonic() - self._saved_at > _SAVE_SECONDS:
            self.save()

    def save(self) -> None:
        if self._path is not None:
            state = {"run": self._run, "done": sorted(self.done), "tally": asdict(self.tally)}
            write_atomically(self._path, json.dumps({"checkpoint": _VERSION, "state": state, "sha256": digest(state)}))
        self._saved_at = time.monotonic()

    def discard(self) -> None:
        """A finished sweep must not answer for code that has changed since."""
        if self._path is not None and os.path.isfile(self._path):
            os.remove(self._path)

    def _read(self, path: PathLike) -> tuple[frozenset[int], Tally]:
        contents = read_bytes(path)
        try:
            document = json.loads(contents)
            version = document["checkpoint"]
            if type(version) is int and version > _VERSION:
                raise InvalidInput(
                    f"{path} is a checkpoint of version {version}, and this release reads up to {_VERSION}; "
                    "upgrade exactapprox"
                )
            state = document["state"]
            if version != _VERSION or document["sha256"] != digest(state):
                raise ValueError
            run, found = state["run"], (frozenset(state["done"]), Tally.from_json(state["tally"]))
        except InvalidInput:
            raise
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InvalidInput(f"{path} is not a checkpoint, or is damaged; remove it, or name another file") from None
        if run != self._run:
            raise InvalidInput(
                f"{path} is the checkpoint of another check, or the implementation's results have changed; "
                "remove it, or name another file"
            )
        return found
