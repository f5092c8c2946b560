"""Turns jobs into bytes for a worker, and back.

A large value that many jobs need, such as the assessment, is saved once in a file, and each job only names it. Workers
map that file into memory, so they all use one copy of its arrays.
"""

import gc
import io
import mmap
import pickle
from collections.abc import Callable
from functools import lru_cache
from itertools import count
from pathlib import Path
from types import MappingProxyType
from typing import IO, Any

_ALIGNMENT_BYTES = 64
"""Each array starts at a multiple of this, as NumPy's own do."""


class Packer:
    """Packs the jobs of one build. ``scratch`` gives the folder in which shared values are saved."""

    def __init__(self, scratch: Callable[[], Path]) -> None:
        self._scratch = scratch
        self._shared: dict[int, object] = {}
        """By ``id``. Holding each value keeps its ``id`` from being given to another."""
        self._files: dict[int, str] = {}
        self._numbers = count()
        self._unsendable: set[int] = set()

    def share(self, value: object) -> None:
        """Send this value by file from now on. It is saved as it stands when a job that holds it is next packed."""
        self._shared[id(value)] = value
        self._files.pop(id(value), None)

    def packed(self, job: object) -> bytes:
        """A job as bytes. Raises an error if it cannot be pickled, or a value that it shares cannot be saved."""
        buffer = io.BytesIO()
        _JobPickler(buffer, self._file_of).dump(job)
        return buffer.getvalue()

    def _file_of(self, value: object) -> str | None:
        """The file of a shared value, or None for any other value."""
        key = id(value)
        if key in self._unsendable:
            raise pickle.PicklingError("This value could not be saved for an earlier job.")
        if key in self._shared and key not in self._files:
            path = self._scratch() / f"shared-{next(self._numbers)}"
            try:
                _save(value, path)
            except Exception:
                # The disk may be full. Trying again for every job would be slow, and the build needs the room.
                self._unsendable.add(key)
                path.with_suffix(".arrays").unlink(missing_ok=True)
                path.unlink(missing_ok=True)
                raise
            self._files[key] = str(path)
        return self._files.get(key)


def unpacked(parcel: bytes) -> Any:
    """The job that :meth:`Packer.packed` was given."""
    return _JobUnpickler(io.BytesIO(parcel)).load()


def release_shared() -> None:
    """Let go of the shared values that jobs have named. Windows cannot delete a file while it is mapped."""
    _loaded.cache_clear()
    gc.collect()


class _ValuePickler(pickle.Pickler):
    """A pickler that also takes read-only mappings, which ``pickle`` refuses."""

    def reducer_override(self, value: Any) -> Any:
        return (_read_only, (dict(value),)) if type(value) is MappingProxyType else NotImplemented


class _JobPickler(_ValuePickler):
    """Writes the path of a shared value's file in place of the value."""

    def __init__(self, file: IO[bytes], file_of: Callable[[object], str | None]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._file_of = file_of

    def persistent_id(self, value: Any) -> str | None:
        return self._file_of(value)


class _JobUnpickler(pickle.Unpickler):
    """Puts each shared value back in place of its path."""

    def persistent_load(self, path: str) -> Any:
        return _loaded(path)


def _read_only(items: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(items)


def _save(value: object, path: Path) -> None:
    """Write the value's arrays one after another in one file, and the rest of it, with their places, in another."""
    rest = io.BytesIO()
    arrays: list[pickle.PickleBuffer] = []
    places: list[slice] = []
    _ValuePickler(rest, pickle.HIGHEST_PROTOCOL, buffer_callback=arrays.append).dump(value)
    with path.with_suffix(".arrays").open("wb") as file:
        for array in arrays:
            start = file.tell()
            file.write(array.raw())
            places.append(slice(start, file.tell()))
            file.write(bytes(-file.tell() % _ALIGNMENT_BYTES))
        file.write(bytes(1))  # An empty file cannot be mapped.
    path.write_bytes(pickle.dumps((rest.getvalue(), places)))


@lru_cache(maxsize=1)  # So that a value is let go once a later copy of it is in use.
def _loaded(name: str) -> Any:
    """The reverse of :func:`_save`. Writing to an array changes only this process's copy."""
    path = Path(name)
    rest, places = pickle.loads(path.read_bytes())
    with path.with_suffix(".arrays").open("rb") as file:
        arrays = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
    return pickle.loads(rest, buffers=[arrays[place] for place in places])
