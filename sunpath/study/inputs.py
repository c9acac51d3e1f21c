"""The files that a study reads: each once, with the checksum of the very bytes that were used."""

import hashlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from sunpath.errors import InputError
from sunpath.formats.models.options import MAX_FILE_BYTES
from sunpath.formats.text import keeping_bytes, read_bytes

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class InputFile:
    """A file as the study names it, and what it held."""

    name: str
    size: int
    sha256: str

    @classmethod
    def of(cls, name: str, data: bytes) -> "InputFile":
        """A full path is cut to its last part: a client has no use for the author's folders."""
        shown = Path(name).name if Path(name).is_absolute() else name
        return cls(shown, len(data), hashlib.sha256(data).hexdigest())


class Inputs:
    """Reads files in a study's folder. A `cache` may be kept from one study to the next."""

    def __init__(self, folder: Path, cache: dict[Hashable, Any] | None = None) -> None:
        self.folder = folder
        self.files: dict[Path, InputFile] = {}
        self._cache = {} if cache is None else cache

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Within this block, a file that is loaded in two ways is still read only once."""
        with keeping_bytes():
            yield

    def load(self, name: str, how: Hashable, read: Callable[[Path], _Value]) -> _Value:
        """What `read` makes of a file. `how` tells one way of reading it from another."""
        path = self.folder / name
        status = path.stat() if path.is_file() else None
        if status is None:
            raise InputError(f"there is no file {path}")
        key = (path, status.st_mtime_ns, status.st_size, how)
        if key not in self._cache:
            data = read_bytes(path, limit=MAX_FILE_BYTES)
            self._cache[key] = self.files.get(path) or InputFile.of(name, data), read(path)
        self.files[path], value = self._cache[key]
        return value  # type: ignore[no-any-return]
