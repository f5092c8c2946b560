"""Small sites for tests, and ways to look at what comes of them."""

from contextlib import suppress
from pathlib import Path

import pytest
import yaml

from peatdocs.assessment.steps import assess
from peatdocs.cache import Cache
from peatdocs.findings import Findings, InputError, Severity
from peatdocs.inputs.load import read_site
from peatdocs.report import document
from peatdocs.workers import parcels

ROOT = Path(__file__).parent.parent
SITES = ROOT / "sites"
PUBLISHED = ROOT / "tests" / "data" / "published"
_ANALYSED = Cache()
"""Many tests share a section or a cut face, which need be searched only once."""

PEAT = {"unit_weight_kn_m3": 10, "cu_kpa": 8, "cohesion_kpa": 4, "friction_angle_deg": 25}
PROBES = """\
id,easting,northing,peat_depth_m,slope_deg
P1,511200,680400,1.2,4
P2,511300,680420,0.8,6
P3,511250,680500,2.0,2
"""


def make_site(folder, files=None, **keys):
    """Write a site with three acceptable probes. A file or a key of site.yml that is given as None is left out."""
    settings = {"format": 1, "title": "Test Wind Farm", "crs": "EPSG:2157", "materials": {"peat": PEAT}} | keys
    given = {key: value for key, value in settings.items() if value is not None}
    defaults = {"site.yml": yaml.safe_dump(given, sort_keys=False, allow_unicode=True), "probes.csv": PROBES}
    root = folder / "site"
    for name, content in (defaults | (files or {})).items():
        if content is not None:
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return root


def assessed(site):
    return assess(read_site(site), _ANALYSED)


def composed(site):
    """The report of a folder or of an assessment."""
    from peatdocs.report.compose import compose

    return compose(assessed(site) if isinstance(site, Path) else site)


def as_a_worker_gets(value, folder):
    """A shared value after the journey. In a build, one that cannot make it gives no error, and only costs time."""
    packer = parcels.Packer(lambda: folder)
    packer.share(value)
    return parcels.unpacked(packer.packed(value))


def contents(folder):
    """The bytes of every file in a folder and below it, by name."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def link(path, target):
    """Make a symbolic link, or skip the test where none can be made, as on Windows with no administrator's rights."""
    with suppress(OSError):
        path.symlink_to(target, target_is_directory=target.is_dir())
    if not path.is_symlink():
        pytest.skip("this account may not make links")


def codes(findings):
    return [finding.code for finding in findings]


def errors_of(site):
    """The errors of a site that must have some."""
    with pytest.raises(InputError) as refusal:
        composed(site)
    return [finding for finding in refusal.value.findings if finding.severity is Severity.ERROR]


def report_text(site, *names):
    """The words of some chapters, or of all: a line for each block or row, with straight apostrophes."""
    report = site if isinstance(site, document.Report) else composed(site)
    chapters = [chapter for chapter in (*report.front, *report.chapters) if not names or chapter.name in names]
    lines = [line for chapter in chapters for block in document.walk(chapter.blocks) for line in _lines(block)]
    return "\n".join(lines).replace("’", "'")


def chapter_text(assessment, *names):
    """The same for only some chapters, at a fraction of the cost. A cross-reference has no words."""
    from peatdocs.report.writer import Writer

    findings = Findings()
    writer = Writer(assessment, findings)
    blocks = [block for name in names for block in document.walk(writer.chapter(name))]
    findings.raise_errors()
    return "\n".join(line for block in blocks for line in _lines(block)).replace("’", "'")


def _lines(block):
    match block:
        case document.Heading():
            return [block.title]
        case document.Paragraph():
            return [document.plain(block.text)]
        case document.Verbatim():
            return [block.text]
        case document.Facts():
            return [f"{name}: {document.plain(value)}" for name, value in block.rows]
        case document.Figure() | document.WebMap():
            return [block.caption]
        case document.Equation():
            return [block.latex]
        case document.Table():
            rows = zip(*((column.heading, *column.cells, *column.foot) for column in block.columns), strict=True)
            return [block.caption, *(" | ".join(row) for row in rows), document.plain(block.note)]
    return []
