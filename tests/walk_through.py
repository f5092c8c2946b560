"""Follows ``docs/walk-through.md`` as its reader does, and fails where the program says something else.

The page's blocks are taken in order. One with a title is added to the file that it names, and a ``console`` block is
run. What the page tells the reader to do in words is written out in the steps below.
"""

import re
import shlex
import shutil
from pathlib import Path

from typer.testing import CliRunner

from peatdocs.cli import app
from tests.support import ROOT, SITES

PAGE = ROOT / "docs" / "walk-through.md"
CLIENT = SITES / "client-layout"
SHEETS = ROOT / "docs" / "examples" / "walk-through"
SITE = Path("hill")
BUILD = Path("build/hill")

BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.DOTALL | re.MULTILINE)
FINGERPRINT = re.compile(r"\b[0-9a-f]{12}\b")


class Reader:
    """Someone who works down the page, in the working directory."""

    def __init__(self):
        self.blocks = iter(BLOCK.findall(PAGE.read_text(encoding="utf-8")))
        self.fingerprint = "0" * 12

    def type_in(self):
        """Add each block to its file, as far as the next command, and return that command's block."""
        for language, title, text in self.blocks:
            if language == "console":
                return text
            if title:
                Path(title).parent.mkdir(exist_ok=True)
                with Path(title).open("a", encoding="utf-8") as file:
                    file.write(FINGERPRINT.sub(self.fingerprint, text))
        raise AssertionError("The page has no more commands.")

    def run(self):
        """Go on to the next command and run it. It must print the lines that the page quotes, in their order."""
        command, *quoted = self.type_in().splitlines()
        printed = CliRunner().invoke(app, shlex.split(command.removeprefix("$ peatdocs"))).output
        if fingerprints := FINGERPRINT.findall(printed):
            self.fingerprint = fingerprints[-1]
        unread = iter(FINGERPRINT.sub("", printed).splitlines())
        for line in quoted:
            if line != "...":
                assert FINGERPRINT.sub("", line) in unread, f"{command}\ndid not print\n{line}\nbut\n{printed}"


def edit(name, old, new):
    """Change the one place where a file of the site says something."""
    text = (SITE / name).read_text(encoding="utf-8")
    assert text.count(old) == 1
    (SITE / name).write_text(text.replace(old, new), encoding="utf-8")


def mend_the_files(reader):
    """Steps 1 to 4."""
    shutil.copytree(CLIENT / "layout", SITE / "layout")
    shutil.copytree(CLIENT / "gis", SITE / "gis", ignore=shutil.ignore_patterns("study_area.*"))
    shutil.copy(SHEETS / "probes-march.csv", SITE)
    reader.run()
    reader.run()
    edit("probes-march.csv", "4O", "40")
    reader.run()
    shutil.copytree(CLIENT / "terrain", SITE / "terrain")
    edit("probes-march.csv", "680550,511150", "511150,680550")


def draft(reader):
    """Step 5."""
    reader.run()


def complete(reader):
    """Steps 6 to 8."""
    reader.run()
    shutil.copy(SHEETS / "probes-april.csv", SITE)
    reader.run()
    shutil.copy(CLIENT / "risk.csv", SITE)
    reader.run()


def issue(reader):
    """Step 9."""
    reader.run()


def revise(reader):
    """Step 10."""
    shutil.copytree(BUILD / "results", SITE / "issued" / "results")
    shutil.copy(BUILD / "manifest.json", SITE / "issued")
    edit("site.yml", "cu_kpa: 10", "cu_kpa: 8")
    reader.run()
    reader.run()
    reader.run()
