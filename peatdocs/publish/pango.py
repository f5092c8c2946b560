"""Finds Pango, the library with which WeasyPrint sets the PDF's text, and says how to get it where it is missing.

It is the one library that pip cannot install, and no output but the PDF needs it. This module is not in ``pdf/``
because nothing there can be imported without it.
"""

from __future__ import annotations

import io
import os
import sys
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from peatdocs.errors import OutputError

if TYPE_CHECKING:
    from peatdocs.publish.comparison import Comparison
    from peatdocs.publish.summary import Build

_DLL_FOLDERS = "WEASYPRINT_DLL_DIRECTORIES"
_WITHOUT_AN_ADMINISTRATOR = (
    "micromamba create -n peatdocs -c conda-forge python=3.12 pip pango",
    "micromamba activate peatdocs",
    "pip install -c constraints.txt .",
)
_FOR_THIS_PYTHON = {
    "linux": (
        "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0   (Fedora: sudo dnf install pango)",
    ),
    "darwin": (
        "brew install pango",
        "export DYLD_FALLBACK_LIBRARY_PATH=/opt/homebrew/lib:$DYLD_FALLBACK_LIBRARY_PATH",
    ),
    "win32": ("pacman -S mingw-w64-ucrt-x86_64-pango   (in the UCRT64 shell of MSYS2, from msys2.org)",),
}


class MissingPdfError(OutputError):
    """Every output but the PDF was written, since Pango could not be loaded. ``written`` describes them.

    It is an error, and not a field of the result, so that no script takes such a build for a whole one.
    """

    def __init__(self, written: Build | Comparison) -> None:
        super().__init__(written)
        self.written = written

    def __str__(self) -> str:
        return advice(f"The PDF is missing. Every other output was written, in {self.written.folder}.")


def version() -> str | None:
    """Load Pango, and give its version, such as ``1.50.12``. None means that no PDF can be made here."""
    prefer_this_environments_copy()
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # It prints advice of its own.
            import_module("weasyprint")
    except (OSError, AttributeError):  # The second is a library that loads, but is too old to have some function.
        return None
    # Pango gives 1.50.12 as 15012.
    number = import_module("weasyprint.text.ffi").pango.pango_version()
    return f"{number // 10_000}.{number // 100 % 100}.{number % 100}"


def version_as_bytes() -> bytes:
    """:func:`version` as a job for a worker, which must give bytes. They are empty if there is no Pango."""
    return (version() or "").encode()


def prefer_this_environments_copy() -> None:
    """Show WeasyPrint where conda-forge's Pango is on Windows, unless the user has named a folder.

    WeasyPrint searches only the usual folders of MSYS2 and GTK. They are replaced, and not added to, since libraries
    from two sources do not load together. The base prefix also serves a venv that was made from conda-forge's Python.
    """
    folder = Path(sys.base_prefix, "Library", "bin")
    if _DLL_FOLDERS not in os.environ and any(folder.glob("*pango-1.0*.dll")):
        # WeasyPrint asks for conda-forge's names without ".dll", so its own folders do not serve and only PATH finds
        # them. An editor may start Python with no such PATH. The folders serve for what those libraries load in turn.
        os.environ["PATH"] = os.pathsep.join([str(folder), os.environ.get("PATH", "")])
        os.environ[_DLL_FOLDERS] = str(folder)


def advice(outcome: str) -> str:
    """A message that opens with the ``outcome`` of having no Pango, and goes on to the ways of installing it."""
    paragraphs = (
        outcome,
        "A PDF needs the Pango library, which could not be loaded. To get it with no administrator's rights,"
        " install micromamba, and run these in the folder that holds peatdocs' README.md:",
        _indented(_WITHOUT_AN_ADMINISTRATOR),
        "Or add it to this computer:",
        _indented(_FOR_THIS_PYTHON.get(sys.platform, _FOR_THIS_PYTHON["linux"])),
        'The manual has the details, under "Your first report".',
    )
    return "\n\n".join(paragraphs)


def _indented(commands: tuple[str, ...]) -> str:
    return "\n".join(f"    {command}" for command in commands)
