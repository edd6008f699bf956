"""Paths, as the library takes them."""

import os
import stat
from typing import TypeAlias, TypeGuard

Path: TypeAlias = str | os.PathLike[str]


def is_path(given: object) -> TypeGuard[Path]:
    return isinstance(given, str | os.PathLike)


def readable(path: Path) -> bytes:
    """Raises the `OSError` that opening the file would."""
    # Opening a pipe twice would cut off its writer.
    if not stat.S_ISFIFO(os.stat(path).st_mode):
        open(path, "rb").close()
    name = os.fsencode(path)
    return b"./-" if name == b"-" else name  # The library would read standard input.
