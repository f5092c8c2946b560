"""The folders of a comparison: their names, their errors, and the slow results that their own builds have kept."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self, TypeVar

from peatdocs.cache import Cache
from peatdocs.errors import UsageError
from peatdocs.findings import Finding, InputError
from peatdocs.inputs.files.folder import site_folder

T = TypeVar("T")


def named(sites: Iterable[str | os.PathLike[str]]) -> dict[str, Path]:
    """Each folder by its name. Folders of one name are told apart by those above them, as ``north/site``."""
    folders = [site_folder(each) for each in ([sites] if isinstance(sites, str | os.PathLike) else sites)]
    if len(folders) < 2:
        raise UsageError("A comparison needs two site folders or more.")
    for folder, times in Counter(each.resolve() for each in folders).items():
        if times > 1:
            raise UsageError(f"{folder} is named more than once. Give each layout a folder of its own.")
    # A link keeps its own name.
    paths = [Path(os.path.abspath(folder)) for folder in folders]  # noqa: PTH100
    return {_shortest_name(path, paths): folder for path, folder in zip(paths, folders, strict=True)}


def _shortest_name(path: Path, among: Sequence[Path]) -> str:
    for length in range(1, len(path.parts)):
        if sum(other.parts[-length:] == path.parts[-length:] for other in among) == 1:
            return "/".join(path.parts[-length:])
    return path.as_posix()


def for_each(folders: Mapping[str, Path], work: Callable[[str], T]) -> dict[str, T]:
    """Do some work for every name, and raise one ``InputError`` for all that fail, naming each file's folder."""
    done: dict[str, T] = {}
    faults: list[Finding] = []
    for name, folder in folders.items():
        try:
            done[name] = work(name)
        except InputError as error:
            faults += [replace(found, file=_within(folder, found.file)) for found in error.findings]
    if faults:
        raise InputError(faults)
    return done


def _within(folder: Path, file: str) -> str:
    return file if file == str(folder) else str(folder / file)


class BorrowingCache(Cache):
    """A comparison's cache, which also reads those of the sites' own builds, and never changes them."""

    _lenders: Sequence[Cache] = ()

    def borrowing(self, builds: Iterable[Path]) -> Self:
        """Read from the caches of these builds too."""
        self._lenders = [Cache.of_build(build) for build in builds]
        return self

    def kept(self, key: str) -> bytes | None:
        """The bytes under ``key`` in this cache, or else in any of the others."""
        found = (each(key) for each in (super().kept, *(lender.kept for lender in self._lenders)))
        return next((data for data in found if data is not None), None)
