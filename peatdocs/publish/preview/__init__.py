"""A live preview: watches a site's files, rebuilds its website, and has the open page reload."""

from __future__ import annotations

import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Self

from peatdocs.publish.summary import Summary, headline

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.cache import Cache

_POLL_SECONDS = 0.1
_MOST_WATCHED = 20_000
"""No more folders are looked in once this many files are watched."""


class Preview:
    """A running preview, at ``url``. It runs until it is closed, and may be used in a ``with`` block."""

    url: str

    def __init__(
        self,
        site: Path,
        write: Callable[[Path, Cache], Assessment],
        port: int,
        on_build: Callable[[Summary | Exception], None],
    ) -> None:
        from peatdocs.publish.preview.server import Server

        self._site, self._write, self._on_build = site, write, on_build
        self._house_style: Path | None = None
        self._closed = threading.Event()
        self._numbers = count()
        with ExitStack() as undo:
            self._scratch = Path(
                undo.enter_context(tempfile.TemporaryDirectory("-peatdocs", ignore_cleanup_errors=True))
            )
            self._server = undo.enter_context(Server(port))
            self.url = self._server.url
            on_build(self._build())
            threading.Thread(target=self._server.serve_forever, args=[_POLL_SECONDS], daemon=True).start()
            undo.callback(self._server.shutdown)
            watcher = threading.Thread(target=self._watch, daemon=True)
            watcher.start()
            undo.callback(watcher.join)
            self._undo = undo.pop_all()

    def wait(self) -> None:
        """Block until the preview is closed, or the user presses Ctrl+C."""
        while not self._closed.wait(_POLL_SECONDS):  # On Windows, an endless wait cannot be interrupted.
            pass

    def close(self) -> None:
        """Stop the server, and remove its files."""
        self._closed.set()
        self._undo.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _watch(self) -> None:
        while not self._closed.wait(_POLL_SECONDS):
            if self._look() != self._seen:
                outcome: Summary | Exception
                try:
                    outcome = self._build()
                except Exception as failure:  # The last good site stays up, with the reason over it.
                    self._server.problem = str(failure) or repr(failure)
                    outcome = failure
                self._on_build(outcome)

    def _build(self) -> Summary:
        """Build the website in a new folder and then serve that, so that a failed build leaves the last one up."""
        from peatdocs.cache import Cache

        # Noted first, so that a change made during the build brings on another.
        self._seen = self._look()
        folder = self._scratch / str(next(self._numbers))
        folder.mkdir()
        cache = Cache(self._scratch / "cache")
        try:
            assessment = self._write(folder, cache)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        if (house_style := assessment.site.folder.house) != self._house_style:
            self._house_style = house_style
            self._seen = self._seen[0], _stamps(house_style)
        last, self._server.folder, self._server.problem = self._server.folder, folder, ""
        cache.save(self._scratch / "cache")
        if last:
            shutil.rmtree(last, ignore_errors=True)
        return Summary(**headline(assessment))

    def _look(self) -> tuple[object, object]:
        """The times and sizes of the site's files and the house style's, to compare with those seen before."""
        return _stamps(self._site), _stamps(self._house_style)


def _stamps(folder: Path | None) -> dict[str, tuple[int, int]]:
    """The time and size of each file that could be an input."""
    stamps: dict[str, tuple[int, int]] = {}
    for parent, folders, files in os.walk(folder) if folder else ():
        folders[:] = [name for name in _visible(folders) if name != "build"]
        for name in _visible(files):
            path = Path(parent, name)
            with suppress(OSError):
                found = path.stat()
                stamps[str(path)] = found.st_mtime_ns, found.st_size
        if len(stamps) > _MOST_WATCHED:
            break
    return stamps


def _visible(names: Iterable[str]) -> list[str]:
    return [name for name in sorted(names) if not name.startswith((".", "~$")) and not name.endswith("~")]
