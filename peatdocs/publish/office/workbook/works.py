"""The sheet of every check, and the schedule of works that follows from it.

A check that no sheet works out is a fixed value. Once an input is changed it is out of date, and cannot pass.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from peatdocs import formats
from peatdocs.assessment.results import Check
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import Band, worst
from peatdocs.formats import NONE
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.publish.office.workbook import formulas
from peatdocs.publish.office.workbook.formulas import DASH, INPUTS_CHANGED, PROBES_CHANGED, quoted
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn
from peatdocs.publish.office.workbook.table import STALE, SheetTable

PARTS = {
    "id": SheetColumn("Part", 30),
    "description": SheetColumn("What it is", 20),
    "method": SheetColumn("Governing check", 34),
    "factor": SheetColumn("Factor", 10, "0.00"),
    "limit": SheetColumn("Limit", 10, "0.00"),
    "band": SheetColumn("Band", 16),
}
_WORKS = PARTS | {
    "place": SheetColumn("Place", 32),
    "reported": SheetColumn("Band in the report", 16),
    "margin": SheetColumn("Lowest factor ÷ limit", 11, "0.00"),
    "gaps": SheetColumn("Required checks not assessed", 14, "0"),
    "stale": STALE,
}
_CHECKS = {
    "part": SheetColumn("Part", 28),
    "method": SheetColumn("Check", 32),
    "place": SheetColumn("Place", 32),
    **{key: PARTS[key] for key in ("factor", "limit", "band")},
    "where": SheetColumn("Worked out on", 30),
    "stale": STALE,
    "required": SheetColumn("Required", 11),
    "margin": SheetColumn("Factor ÷ limit", 9, "0.00"),
    "order": SheetColumn("Order", 9, "0.00"),
}
_ELSEWHERE = "Rest of the site"


class WorksSheets:
    """Writes the sheets named Checks and Works, and tells other sheets where each part's cells are."""

    def __init__(self, book: Book, assessment: Assessment, lives: Iterable[Live]) -> None:
        self.checks = SheetTable(book, "Checks", _CHECKS, fixed=("factor", "limit"))
        self._rows: dict[str, int] = {}
        layout, schedule = assessment.of(Layout), assessment.of(Schedule)
        self._table = SheetTable(book, "Works", _WORKS, fixed=("reported",)) if layout.parts else None
        live = defaultdict(list)
        for each in lives:
            live[each.check.part].append(each)
        listed = set()
        for row in records(schedule.table):
            part = layout.by_id[row["id"]]
            names = layout.checked_as(part)
            listed.update(names)
            self._add_part(row, _paired(schedule.by_part[part.id], [each for name in names for each in live[name]]))
        rest = [each for name, own in live.items() if name not in listed for each in own]
        reported = _summed_up([check for check in assessment.checks() if check.part not in listed], rest)
        for check, working in _paired(reported, rest):
            self._add_check(check.part or _ELSEWHERE, check, working)
        self.checks.close("band")
        if self._table:
            self._table.close("band")

    def cells(self, part: str) -> dict[str, str]:
        """The addresses of a part's row in the schedule, by column."""
        assert self._table
        return {key: self._table.cell(key, self._rows[part]) for key in _WORKS}

    def _add_part(self, part: Row, checks: Iterable[tuple[Check, Live | None]]) -> None:
        """Write a part's checks, and then its row of the schedule, which follows the worst of them."""
        assert self._table
        first = self.checks.row
        written = [self._add_check(part["id"], *each) for each in checks]
        of = {key: self.checks.cells(key, first) for key in _CHECKS}
        worked = {
            key: formulas.of_first(of[key], of["order"]) for key in ("method", "factor", "limit", "band", "place")
        }
        matters = f'(({of["required"]}="yes")+({of["stale"]}="yes")>0)'
        worked |= {
            "margin": formulas.lowest(of["margin"]),
            "gaps": f'SUMPRODUCT(({of["band"]}="{Band.NOT_ASSESSED}")*{matters})',
            "stale": formulas.yes_if(f'COUNTIF({of["stale"]},"yes")>0'),
        }
        values = {
            "description": formats.sentence(part["description"]),
            "reported": part["band"],
            "margin": np.fmin.reduce([row["margin"] for row in written]),
            "gaps": sum(row["band"] == Band.NOT_ASSESSED and row["required"] == "yes" for row in written),
            "stale": "no",
        }
        self._rows[part["id"]] = self._table.add(part | values, worked)

    def _add_check(self, part: str, check: Check, live: Live | None) -> Row:
        """Write one check, as formulas if it is ``live`` and otherwise as fixed values, and give the row's values."""
        values: Row = {"part": part, "method": check.method, "place": check.id, "factor": check.factor}
        values |= {"limit": check.limit, "band": check.band, "stale": "no", "required": "yes" if check.meets else "no"}
        if live:
            worked = _worked(live)
            values |= {"where": live.where} | ({} if live.counts_now else {"factor": math.nan, "band": NONE})
        elif check.band is Band.NOT_ASSESSED:
            worked, values["where"] = {}, "Fixed: it could not be made"
        else:
            bare = check.band is Band.NO_PEAT
            values["where"] = "Fixed: no peat was found" if bare else "Fixed: the result of a search"
            worked = {"stale": formulas.yes_if(PROBES_CHANGED if bare else INPUTS_CHANGED)}
            worked["band"] = formulas.unless_stale(quoted(check.band), "[stale]")
        values["margin"] = values["factor"] / values["limit"]
        values["order"] = formulas.order_of(values["band"], values["factor"], values["limit"])
        worked["margin"] = "IF(ISNUMBER([factor]),[factor]/[limit],[factor])"
        self.checks.add(values, worked | {"order": formulas.order("[band]", "[factor]", "[limit]")})
        return values


def _worked(live: Live) -> dict[str, str]:
    """The formulas of a live check's row, by column. A check that does not count shows dashes."""
    worked = {"factor": live.factor, "limit": live.limit, "band": live.band}
    if live.counts:
        worked |= {key: f"IF({live.counts},{worked[key]},{DASH})" for key in ("factor", "band")}
    if live.stale:
        worked |= {"stale": formulas.yes_if(*live.stale), "band": formulas.unless_stale(worked["band"], "[stale]")}
    return worked | ({"place": live.place} if live.place else {})


def _paired(reported: Iterable[Check], lives: Sequence[Live]) -> Iterator[tuple[Check, Live | None]]:
    """Pair each of the report's checks with the live check that agrees with it, or with None.

    The live checks that are left over come last. The report did not make them, but a change of input may.
    """
    unused = defaultdict(list)
    for live in lives:
        unused[live.check.method, live.check.part, "" if live.place else live.check.id].append(live)
    for check in reported:
        alike = [unused[check.method, check.part, place] for place in (check.id, "")]
        matches = ((own, live) for own in alike for live in own if live.gives(check))
        own, found = next(matches, ([], None))
        if found:
            own.remove(found)
            yield replace(found.check, meets=check.meets), found
        else:
            yield check, None
    yield from ((live.check, live) for own in unused.values() for live in own)


def _summed_up(reported: Sequence[Check], lives: Sequence[Live]) -> list[Check]:
    """The report's checks, less those that one live check sums up, such as the check of every probe.

    They are left out only if that live check has the same band as the worst of them.
    """
    for live in (live for live in lives if live.sums_up):
        bands = [check.band for check in reported if (check.method, check.part) == (live.check.method, "")]
        if bands and worst(bands) is live.check.band:
            reported = [check for check in reported if (check.method, check.part) != (live.check.method, "")]
    return list(reported)
