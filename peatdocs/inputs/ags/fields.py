"""Takes typed columns from the groups of an AGS file, by the same rules as any table's cells."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import counted, listed
from peatdocs.inputs.ags.syntax import AgsGroup
from peatdocs.inputs.notation import units
from peatdocs.inputs.reader import cells, numbers
from peatdocs.inputs.reader.frame import report_cells
from peatdocs.inputs.reader.headings import ColumnHeading, unit_in
from peatdocs.inputs.reader.sheet import TableFile
from peatdocs.inputs.tables.columns import InputColumn
from peatdocs.inputs.tables.common import ID
from peatdocs.inputs.wording import quoted, squashed

HOLE = replace(ID, required=False, filled=False)
"""The name of a hole, in a group that can do without it."""
_ABOUT_THE_FILE = frozenset(("PROJ", "ABBR", "CODE", "DICT", "FILE", "STND", "TRAN", "TYPE", "UNIT"))


class AgsFields:
    """Reads the groups of one AGS file as frames of typed columns, and notes which groups were used.

    A group that occurs twice is read as one.
    """

    def __init__(self, groups: list[AgsGroup], source: TableFile) -> None:
        self.groups, self.source = groups, source
        self._taken: set[str] = set()
        self._errors_before = source.findings.error_count

    @property
    def sound(self) -> bool:
        """Whether all that has been taken so far was read without an error."""
        return self.source.findings.error_count == self._errors_before

    def take(
        self,
        names: tuple[str, ...],
        columns: Mapping[str, InputColumn],
        *,
        vital: Collection[str] = (),
        key: Collection[str] = (),
        lenient: bool = False,
    ) -> pd.DataFrame:
        """A frame of these headings, each under its column's name, with ``file`` and ``line``.

        A value that cannot be read is left empty. It is an error under a ``vital`` heading, and otherwise a warning.
        A unit that is not known is an error, unless ``lenient``, which leaves its column empty with a warning.
        AGS 3 splits a wide group into parts that repeat the ``key`` columns, and their rows are joined again.
        """
        self._taken.update(names)
        groups = [_with_values(group, columns) for group in self.groups if group.name in names]
        filled = [group for group in groups if group.rows] or [AgsGroup("", 0)]
        parts = [self._frame(group, columns, vital, lenient) for group in filled]
        if key and parts[1:]:
            # Readings may repeat within one part, so the first goes with the first, and the second with the second.
            parts = [part.assign(turn=part.groupby(list(key), dropna=False).cumcount()) for part in parts]
            return merged(pd.concat(parts, ignore_index=True), [*key, "turn"]).drop(columns="turn")
        return pd.concat(parts, ignore_index=True)

    def report_unused(self) -> None:
        """Name the groups with data that nothing has taken."""
        sizes: dict[str, int] = {}
        for group in self.groups:
            if group.rows and group.name not in self._taken | _ABOUT_THE_FILE:
                sizes[group.name] = sizes.get(group.name, 0) + len(group.rows)
        if sizes:
            names = listed((f"{name[:20]} ({counted(size, 'row')})" for name, size in sorted(sizes.items())), most=60)
            remedy = "Look there for any strength or test that bears on the design values."
            self.source.say(Severity.NOTE, "unused-group", f"No depth or strength is taken from {names}.", remedy)

    def _frame(
        self, group: AgsGroup, columns: Mapping[str, InputColumn], vital: Collection[str], lenient: bool
    ) -> pd.DataFrame:
        """The rows of one group, as :meth:`take` gives them, with each bad cell reported."""
        values: dict[str, Any] = {"file": self.source.file, "line": np.array(group.lines, np.int64)}
        indices = {heading: index for index, heading in enumerate(group.headings)}
        outcomes = []
        for name, column in columns.items():
            index = indices.get(name)
            if index is None:
                if column.required and group.rows:
                    message, remedy = f"The group has no heading {name}.", "Ask the contractor for a corrected file."
                    self.source.say(Severity.ERROR, "ags-heading", message, remedy, group.line, name)
                values |= cells.empty(column, len(group.rows))
                continue
            heading = ColumnHeading(group.typed[index].lstrip("*?"), column, 0, "".join(group.units[index : index + 1]))
            texts = [row[index] for row in group.rows]
            unit = self._unit(heading, group, any(texts), Severity.WARNING if lenient else Severity.ERROR)
            if unit is None and lenient:
                values |= cells.empty(column, len(group.rows))
                continue
            distinct, codes = cells.distinct(texts)
            style = numbers.Style(column.unit, unit or column.unit, settle="AGS has decimal points.")
            month_first = squashed(heading.unit).startswith("mmdd")
            read = cells.read(column, distinct, style, month_first=month_first)
            values |= {key: array.take(codes) for key, array in read.values.items()}
            outcomes.append((heading, read, codes, Severity.ERROR if name in vital else Severity.WARNING))
        rows = pd.DataFrame(values)
        for heading, read, codes, severity in outcomes:
            report_cells(rows, heading, read, codes, self.source, severity)
        return rows

    def _unit(self, heading: ColumnHeading, group: AgsGroup, used: bool, severity: Severity) -> str | None:
        """The unit under a heading. It is empty if none is given, and None if it is not known."""
        wanted = heading.column.unit
        unit = unit_in(heading.unit, heading.column) if wanted and wanted != "°" else ""
        if unit is None and used:
            message, remedy = f"{quoted(heading.unit)} is not a known unit.", f"Use {listed(units.like(wanted), 'or')}."
            self.source.say(severity, "ambiguous-unit", message, remedy, group.line, heading.text)
        return unit

    def abbreviations(self, heading: str) -> dict[str, str]:
        """What the file says that the codes under a heading stand for, by each code in lower case."""
        meanings = {}
        for group in (group for group in self.groups if group.name == "ABBR"):
            headings = group.headings
            for row in (dict(zip(headings, row, strict=True)) for row in group.rows):
                if row.get("ABBR_HDNG", "").upper().lstrip("*?").replace("HOLE", "LOCA") == heading:
                    meanings[row.get("ABBR_CODE", "").casefold()] = cells.clean_text(row.get("ABBR_DESC", ""))
        # Some programs fill the list with each code as its own meaning, or with none.
        return {code: meaning for code, meaning in meanings.items() if code and meaning not in ("", code)}


def merged(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """One row in place of those that share a key and fill in each other's blanks. Rows that disagree are all kept."""
    if not rows.duplicated(key).any():
        return rows
    details = [name for name in rows.columns if name not in (*key, "file", "line")]
    texts = [name for name in details if rows[name].dtype == "str"]
    given = rows.assign(**{name: rows[name].mask(rows[name] == "") for name in texts}).groupby(key, dropna=False)
    # Depths that are equal agree, however many decimals they were typed with.
    compared = [name for name in details if not name.endswith("_step")]
    agreed = (given[compared].transform("nunique") <= 1).all(axis="columns")
    filled = rows.copy()
    filled[details] = given[details].transform("first").fillna(dict.fromkeys(texts, "")).astype(rows.dtypes[details])
    return pd.concat([filled[agreed].drop_duplicates(key), rows[~agreed]]).sort_index().reset_index(drop=True)


def _with_values(group: AgsGroup, columns: Collection[str]) -> AgsGroup:
    """The group without the rows that are empty under all these headings.

    A hole's name alone counts as a value only in ``LOCA``, which lists the holes.
    """
    wanted = {name for name in columns if name != "LOCA_ID" or group.name == "LOCA"}
    indices = [index for index, name in enumerate(group.headings) if name in wanted]
    if not indices:
        return group
    kept = [place for place, row in enumerate(group.rows) if any(row[index] for index in indices)]
    return replace(group, rows=[group.rows[place] for place in kept], lines=[group.lines[place] for place in kept])
