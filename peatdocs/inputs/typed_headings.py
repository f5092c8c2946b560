"""The headings that a site's own files have, so that a finding names a column as the engineer will find it there."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from peatdocs.findings import Finding

_STAND_INS = {"easting": ("longitude", "grid_ref"), "northing": ("latitude", "grid_ref")}
"""The columns that a coordinate comes from, in a file that has no column for it."""


@dataclass
class TypedHeadings:
    """The heading under which each column of each file was read, such as ``Depth (cm)`` for ``peat_depth_m``.

    Checks and steps know a column only by its declared name, and some tell their findings apart by it. So the heading
    is put in its place last, as the findings leave a stage.
    """

    _by_file: dict[str, dict[str, list[str]]] = field(default_factory=dict)

    def add(self, file: str, headings: Mapping[str, str]) -> None:
        """Record the headings of one sheet, which are given by their columns' declared names."""
        found = dict(headings)
        for coordinate, others in _STAND_INS.items():
            if stand_in := next((headings[name] for name in others if name in headings), None):
                found.setdefault(coordinate, stand_in)
        for name, heading in found.items():
            known = self._by_file.setdefault(file, {}).setdefault(name, [])
            if heading not in known:
                known.append(heading)

    def applied_to(self, finding: Finding) -> Finding:
        """The finding, with its column as its file heads it. If a workbook's sheets differ, it has each heading."""
        columns = self._by_file.get(finding.file, {})
        is_a_heading_already = any(finding.column in headings for headings in columns.values())
        if is_a_heading_already or finding.column not in columns:
            return finding
        return replace(finding, column=" or ".join(columns[finding.column]))
