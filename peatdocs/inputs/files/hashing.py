"""Hashes of one file: of its exact bytes, and of its text whichever way a computer ends the lines."""

import codecs
import hashlib
from collections.abc import Iterator
from itertools import product
from typing import BinaryIO, NamedTuple

ENDINGS = (b"\n", b"\r\n")
MARKS = (b"", codecs.BOM_UTF8)
_CHUNK_BYTES = 2**20
_SNIFFED_BYTES = 8000
"""A file with a zero byte this near its start is not text. Git decides in the same way."""


class Hashes(NamedTuple):
    """Two SHA-256 hashes of one file. They are the same unless it is text."""

    exact: str
    plain: str
    """With no byte order mark, and with a line feed at the end of each line."""


class Form(NamedTuple):
    """One way to save a text file."""

    ending: bytes
    mark: bytes


def hashes(file: BinaryIO) -> Hashes:
    """Read a file once, and hash it in both ways."""
    exact, plain = hashlib.sha256(), hashlib.sha256()
    text = False
    for chunk, as_text in _chunks(file):
        exact.update(chunk)
        if as_text is not None:
            text = True
            plain.update(as_text)
    return Hashes(exact.hexdigest(), (plain if text else exact).hexdigest())


def forms(file: BinaryIO) -> dict[Form, str]:
    """The hash that a text file would have in each of its forms. Any other file has none."""
    found = {Form(ending, mark): hashlib.sha256(mark) for ending, mark in product(ENDINGS, MARKS)}
    for _, as_text in _chunks(file):
        if as_text is None:
            return {}
        for form, digest in found.items():
            digest.update(as_text.replace(b"\n", form.ending))
    return {form: digest.hexdigest() for form, digest in found.items()}


def _chunks(file: BinaryIO) -> Iterator[tuple[bytes, bytes | None]]:
    """Each piece of a file, with its plain form (see ``Hashes.plain``), or with None if the file is not text.

    Files are read in pieces because terrain can be larger than the memory.
    """
    chunk = file.read(_CHUNK_BYTES)
    is_text = b"\0" not in chunk[:_SNIFFED_BYTES]
    pending = chunk.removeprefix(codecs.BOM_UTF8)
    while chunk:
        following = file.read(_CHUNK_BYTES)
        # A line's ending may be cut in two, so its start waits for the next piece.
        whole = pending.removesuffix(b"\r").removesuffix(b"\r") if following else pending
        yield chunk, _with_line_feeds(whole) if is_text else None
        chunk, pending = following, pending[len(whole) :] + following


def _with_line_feeds(text: bytes) -> bytes:
    """The text with every line ending as a line feed. It knows the same endings as ``encoding.decode``."""
    return text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
