"""Keeps compiled Jinja templates for the next build, since compiling them all takes about a second."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from jinja2 import BytecodeCache
from jinja2.bccache import Bucket

from peatdocs.cache import Cache

_IN_THIS_PROCESS: dict[str, tuple[str, bytes]] = {}
"""For each template, the checksum of the text that was last compiled, and its code."""
_CACHE: ContextVar[Cache | None] = ContextVar("cache", default=None)
"""That of the build in hand. Most environments of templates outlast a build, and so cannot be given one."""


@contextmanager
def kept_in(cache: Cache) -> Iterator[None]:
    """Within this context, compiled templates are looked for in this cache and added to it."""
    before = _CACHE.set(cache)
    try:
        yield
    finally:
        _CACHE.reset(before)


class CompiledTemplates(BytecodeCache):
    """Jinja's store of compiled code. It lasts as long as the process, and the build's cache hands it to the next."""

    def load_bytecode(self, bucket: Bucket) -> None:
        """Give Jinja the code of this very text, if there is any."""
        cache = _CACHE.get() or Cache()
        checksum, code = _IN_THIS_PROCESS.get(bucket.key, ("", b""))
        if checksum == bucket.checksum:
            # It goes by way of the cache, which would otherwise not keep it for the next build.
            bucket.bytecode_from_string(cache.data(_key(bucket), lambda: code))
        elif kept := cache.kept(_key(bucket)):
            bucket.bytecode_from_string(kept)

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Keep what Jinja has just compiled."""
        code = (_CACHE.get() or Cache()).data(_key(bucket), bucket.bytecode_to_string)
        _IN_THIS_PROCESS[bucket.key] = bucket.checksum, code


def _key(bucket: Bucket) -> str:
    """Jinja's ``key`` is a hash of the template's name and file, and its ``checksum`` is one of the text."""
    return f"template {bucket.key} {bucket.checksum}"
