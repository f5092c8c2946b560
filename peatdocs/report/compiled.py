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
        if checksum == bucket.checksum:
            # It goes by way of the cache, which would otherwise not keep it for the next build.
            bucket.bytecode_from_string(self._cache.data(_key(bucket), lambda: code))
        elif kept := self._cache.kept(_key(bucket)):
            bucket.bytecode_from_string(kept)

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Keep what Jinja has just compiled."""
        code = self._cache.data(_key(bucket), bucket.bytecode_to_string)
        _IN_THIS_PROCESS[bucket.key] = bucket.checksum, code


def _key(bucket: Bucket) -> str:
    """Jinja's ``key`` is a hash of the template's name and file, and its ``checksum`` is one of the text."""
    return f"template {bucket.key} {bucket.checksum}"
