"""A site, as read from its folder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from peatdocs.findings import FindingDetails

if TYPE_CHECKING:
    from pathlib import Path

    import pandas as pd

    from peatdocs.findings import Finding
    from peatdocs.inputs.authored.pictures import Photo
    from peatdocs.inputs.authored.prose import Prose
    from peatdocs.inputs.files.folder import SiteFolder
    from peatdocs.inputs.gis.layers import Gis
    from peatdocs.inputs.gis.terrain import Terrain
    from peatdocs.inputs.schemes import Schemes
    from peatdocs.inputs.sections import SectionFile
    from peatdocs.inputs.settings import Settings
    from peatdocs.inputs.typed_headings import TypedHeadings


@dataclass(frozen=True)
class Conversion:
    """Something that the reader changed on the way in, such as a unit or a grid. The report lists each one."""

    file: str
    column: str
    description: str
    rows: int


@dataclass(frozen=True)
class Site:
    """Everything in a site folder, checked."""

    folder: SiteFolder
    settings: Settings
    schemes: Schemes
    tables: Mapping[str, pd.DataFrame]
    """The tables that the site has, by declared name. Coordinates are in the site's grid; ``crs`` says what they were
    given in, if that was another. ``probes`` and ``infrastructure`` have a true or false ``peat_depth_m_lower_bound``,
    and ``peat_top_m``, which is above zero for buried peat."""
    sections: tuple[SectionFile, ...]
    terrain: Terrain | None
    gis: Gis | None
    layout_files: tuple[str, ...]
    """The files of the roads and the footprints. A finding about one may mean that works are missing or misread."""
    prose: Mapping[str, Prose]
    """The engineer's text, by its file's stem."""
    photos: tuple[Photo, ...]
    images: Mapping[str, Path]
    """The pictures that the text and the cover may use, by their names in lower case."""
    templates: Mapping[str, Prose]
    """The templates that replace built-in ones, by their names within ``templates/``."""
    previous: Mapping[str, bytes]
    """The kept results of an issued revision, by path within that build."""
    conversions: tuple[Conversion, ...]
    headings: TypedHeadings
    findings: tuple[Finding, ...]
    lines: Mapping[str, tuple[str, int | None]] = field(default_factory=dict)
    """The file and line of each setting that was given, by dotted key. A list's items count from 1."""

    @property
    def counted_area(self) -> Any:
        """The ground whose areas are counted: within both the boundary and the study area. None if it has neither."""
        outlines = (self.gis.boundary, self.gis.study_area) if self.gis else ()
        given = [outline for outline in outlines if outline is not None]
        return given[0].intersection(given[1]) if len(given) > 1 else next(iter(given), None)

    def with_tables(self, tables: Mapping[str, pd.DataFrame]) -> Site:
        """The same site with other tables. One that is left with no rows is dropped."""
        return replace(self, tables={name: rows.reset_index(drop=True) for name, rows in tables.items() if len(rows)})

    def place(self, key: str, remedy: str = "") -> FindingDetails:
        """Where a setting was given, for a finding about it."""
        file, line = self.lines.get(key, ("site.yml", None))
        return FindingDetails(file=file, line=line, column=key, remedy=remedy)

    @cached_property
    def digests(self) -> dict[str, str]:
        """The SHA-256 of each input file as it was read, by name."""
        return self.folder.digests()
