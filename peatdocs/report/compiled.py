"""Keeps compiled templates, since compiling them is a third of the time that it takes to compose a report."""

from jinja2 import BytecodeCache
from jinja2.bccache import Bucket

from peatdocs.cache import Cache

_IN_THIS_PROCESS: dict[str, tuple[str, bytes]] = {}
"""For each template, the checksum of the text that was last compiled, and its code."""


class CompiledTemplates(BytecodeCache):
    """Jinja's store of compiled code. It lasts as long as the process, and the build's cache hands it to the next."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache

    def load_bytecode(self, bucket: Bucket) -> None:
        """Give Jinja the code of this very text, if there is any."""
        checksum, code = _IN_THIS_PROCESS.get(bucket.key, ("", b""))
        found = self._cache.data(_key(bucket), lambda: code) if checksum == bucket.checksum else None
        bucket.bytecode_from_string(found or self._cache.kept(_key(bucket)) or b"")

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Keep what Jinja has just compiled."""
        _IN_THIS_PROCESS[bucket.key] = bucket.checksum, self._cache.data(_key(bucket), bucket.bytecode_to_string)


def _key(bucket: Bucket) -> str:
    return f"template {bucket.key} {bucket.checksum}"
