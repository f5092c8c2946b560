"""Hashes of a site's inputs. They depend on the files' names and contents, and not on where the folder is.

``assessment/issuing/fingerprint.py`` adds the results, to make the fingerprint that is signed.
"""

from __future__ import annotations

import hashlib
import json
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import combinations, islice, product
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any, NamedTuple

from peatdocs.inputs.files.folder import HOUSE, SiteFolder
from peatdocs.inputs.files.hashing import ENDINGS, MARKS, Form

if TYPE_CHECKING:
    from peatdocs.inputs.settings import Settings

LENGTH = 12
SETTINGS_FILES = ("site.yml", "site.yaml", "style.yml", "style.yaml")
_LEFT_OUT: Any = {"revisions": {"__all__": {"prepared", "checked", "approved", "fingerprint"}}, "house_style": True}
_MOST_GUESSES = 5000
"""The most guesses that :func:`made_by_first_release` tries. Each takes some tens of microseconds."""


def of_inputs(folder: SiteFolder, settings: Settings) -> str:
    """A hash of every input but the sign-off. It ignores line endings, so a Windows checkout gives the same one.

    The settings count by their values and not by their file, so that neither a signature nor a comment changes it.
    """
    files = sorted((caseless(name), digest) for name, digest in _without_settings(folder.plain_digests()).items())
    return hashed([files, _given(settings)])


def in_force(settings: Settings) -> Any:
    """The settings with their defaults, and without the sign-off or any key that has no value."""
    return settings.model_dump(mode="json", exclude_none=True, exclude=_LEFT_OUT)


def caseless(name: str) -> str:
    """A name in one form, whatever its letter case, and however a file system stores its accents."""
    return unicodedata.normalize("NFC", name).casefold()


def hashed(value: object) -> str:
    """The SHA-256 of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def as_listed(folder: SiteFolder, listed: Mapping[str, str]) -> dict[str, str]:
    """The hash of each file by name, ready to compare with those ``listed`` in an earlier build's manifest.

    A file that differs from a listed one only in its line endings, its byte order mark or the case of its name is given
    the listed name and hash, so that it does not count as changed.
    """
    known = {caseless(name): name for name in listed}
    digests = {}
    for name, digest in folder.digests().items():
        then = name if name in listed else known.get(caseless(name), name)
        if then in listed and listed[then] != digest and listed[then] in folder.forms(name).values():
            digest = listed[then]
        digests[then] = digest
    return digests


def made_by_first_release(fingerprint: str, folder: SiteFolder, settings: Settings) -> bool:
    """Whether version 1.0 gave this fingerprint to these inputs.

    That version hashed each file's exact name and bytes, which a checkout on another computer can change. So this tries
    the likely line endings, byte order marks and letter cases, until one of them gives the fingerprint.
    """
    given = _given(settings)
    guesses = islice(_guesses(folder), _MOST_GUESSES)
    return any(hashed([dict(sorted(files)), given])[:LENGTH] == fingerprint for files in guesses)


class _File(NamedTuple):
    name: str
    digest: str


def _guesses(folder: SiteFolder) -> Iterator[list[_File]]:
    """The names and hashes that the files may have had, the likeliest first.

    They are tried as they are now, then all changed in the same way, then changed by kind of file, and then with one
    file, two files and so on changed separately.
    """
    files = [_File(*entry) for entry in _without_settings(folder.digests()).items()]
    yield files
    forms = {file.name: folder.forms(file.name) for file in files}
    alike = list(dict.fromkeys(_changed_alike(files, forms)))
    yield from map(list, alike)
    yield from _changed_by_kind(files, forms)
    for count in range(1, len(files) + 1):
        for start, chosen in product(alike, combinations(range(len(files)), count)):
            others = (_other_ways(start[index], forms[files[index].name]) for index in chosen)
            for changes in product(*others):
                changed = dict(zip(chosen, changes, strict=True))
                yield [changed.get(index, file) for index, file in enumerate(start)]


def _changed_alike(files: list[_File], forms: Mapping[str, Mapping[Form, str]]) -> Iterator[tuple[_File, ...]]:
    """The files with the same change made to all: to their line endings, their byte order marks or their names."""
    for lower, mark, ending in product((False, True), (None, *MARKS), (None, *ENDINGS)):
        saved = (file._replace(digest=_saved(file, forms[file.name], ending, mark)) for file in files)
        yield tuple(file._replace(name=file.name.lower()) if lower else file for file in saved)


def _changed_by_kind(files: list[_File], forms: Mapping[str, Mapping[Form, str]]) -> Iterator[list[_File]]:
    """The files with one line ending for each kind of file, in every combination.

    A spreadsheet, an editor and this program each end lines in their own way, until Git makes them alike.
    """
    kinds = {file: (file.name.startswith("issued/"), PurePosixPath(file.name).suffix.lower()) for file in files}
    texts = list(dict.fromkeys(kinds[file] for file in files if forms[file.name]))
    for endings in islice(product(ENDINGS, repeat=len(texts)), _MOST_GUESSES // 5):
        chosen = dict(zip(texts, endings, strict=True))
        yield [file._replace(digest=_saved(file, forms[file.name], chosen.get(kinds[file]), None)) for file in files]


def _saved(file: _File, forms: Mapping[Form, str], ending: bytes | None, mark: bytes | None) -> str:
    """A file's hash with another line ending or byte order mark. None keeps what it has."""
    now = next((form for form, digest in forms.items() if digest == file.digest), Form(ENDINGS[0], MARKS[0]))
    if not forms or (ending is None and mark is None):
        return file.digest
    return forms[Form(ending or now.ending, now.mark if mark is None else mark)]


def _other_ways(file: _File, forms: Mapping[Form, str]) -> list[_File]:
    """The file in each other form, and then under each usual spelling of its name."""
    path = PurePosixPath(file.name)
    stems = (path.stem, path.stem.lower(), path.stem.capitalize(), path.stem.upper())
    names = [*(stem + path.suffix.lower() for stem in stems), path.stem + path.suffix.upper(), path.name.upper()]
    ways = [file._replace(digest=digest) for digest in forms.values()]
    ways += [file._replace(name=str(path.with_name(name))) for name in names]
    return [way for way in dict.fromkeys(ways) if way != file]


def _given(settings: Settings) -> Any:
    """The settings that the site gives, without the defaults or the sign-off."""
    return settings.model_dump(mode="json", exclude_unset=True, exclude=_LEFT_OUT)


def _without_settings(digests: Mapping[str, str]) -> dict[str, str]:
    return {name: digest for name, digest in digests.items() if _own_name(name) not in SETTINGS_FILES}


def _own_name(name: str) -> str:
    return name.removeprefix(HOUSE).lower()
