"""Keep two commands from changing one folder at the same time."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import SoftFileLock, Timeout

from chlorotherm.errors import ChlorothermError

_PATIENCE = 30  # seconds; a command holds the lock only while it writes a few small files


@contextmanager
def changing(folder: Path) -> Iterator[None]:
    """Hold this from reading a file to writing it back, so that no other update is lost."""
    # This kind of lock works on every file system, and leaves no file among the user's own.
    lock = SoftFileLock(folder / ".chlorotherm.lock")
    try:
        lock.acquire(timeout=_PATIENCE)
    except Timeout:
        raise ChlorothermError(
            f"another command is changing {folder}; if none is running, delete {lock.lock_file}"
        ) from None
    try:
        yield
    finally:
        lock.release()
