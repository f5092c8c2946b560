"""Rain records as Met Éireann, the Environment Agency and the Met Office (MIDAS Open) publish them.

Each dates a reading in its own way. Here ``time`` becomes the end of the reading, whatever the source.
"""

import re

import numpy as np
import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import counted, listed
from peatdocs.inputs.reader.body import SheetBody
from peatdocs.inputs.reader.sheet import TableFile, TextRows
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.wording import quoted, squashed

_DAY_H = 24
_WATER_DAY_H = 9
"""The Environment Agency's day runs from 09:00 on its date."""
_DAY_IN_KEY = re.compile(r"date\W{1,12}([01]\d)(?::?00)? ?(?:utc)? ?(?:to|-) ?\1", re.IGNORECASE)
"""Such as Met Éireann's ``date: - 00 to 00 utc``."""
_TIME_OF_DAY = re.compile(r":|^\d{5}[.,]\d*[1-9]")
_DOUBTED = {"quality": "suspect", "completeness": "incomplete"}


def unwrap(sheet: TextRows, source: TableFile) -> None:
    """Take off, in place, the long preamble and the closing line of a BADC-CSV file, as MIDAS Open uses."""
    if "BADC-CSV" not in sheet.rows[0]:
        return
    marks = [row[0].lower() for row in sheet.rows]
    start = marks.index("data") + 1 if "data" in marks else 0
    end = marks.index("end data", start) if "end data" in marks[start:] else len(marks)
    if end + 1 < len(marks):
        message = "There is more after 'end data', as when two files are joined."
        raise RefusedError("bad-row", message, "Put each file in rainfall/ as it came.", sheet.lines[end + 1])
    source.converted("", "Title rows above the header passed over", start)
    sheet.rows, sheet.lines = sheet.rows[start:end], sheet.lines[start:end]


def name_values(sheet: TextRows, at: int, source: TableFile) -> None:
    """Rename the ``value`` column of an Environment Agency file to ``rain_mm``, in place, if it is rainfall.

    The Agency heads every quantity ``value``, and says under ``measure`` which it is.
    """
    names = [squashed(text) for text in sheet.rows[at]]
    time = next((name for name in ("datetime", "date") if name in names), "")
    if "measure" not in names or "value" not in names or not time:
        return
    measure, date = names.index("measure"), names.index(time)
    readings = (row for row in sheet.rows[at + 1 :] if len(row) > max(measure, date) and row[date][:1].isdigit())
    measures = {row[measure] for row in readings} - {""}
    if len(measures) > 1:
        message = f"It mixes {len(measures)} measures: {listed(quoted(one[-57:]) for one in sorted(measures))}."
        raise RefusedError("bad-row", message, "Download the rainfall of one gauge.", sheet.lines[at])
    if any("rainfall" in one.lower() for one in measures) and "rain_mm" not in source.reading.columns:
        sheet.rows[at][names.index("value")] = "rain_mm"
        source.converted("rain_mm", "Read from the column 'value'", len(sheet.rows) - at - 1)


def ended(rows: pd.DataFrame, body: SheetBody, source: TableFile) -> pd.DataFrame:
    """The readings, each with the time at which it ended."""
    heading = body.headings["time"]
    is_dated = not any(_TIME_OF_DAY.search(cell) for cell in body.columns[heading.index])
    if squashed(heading.text) in ("obdate", "obendtime"):
        return _midas(rows, body, source)
    if "86400" in max(body.under("measure"), default=""):
        source.converted("time", "A daily total taken to end 24 hours after the time that it bears", len(rows))
        rows = rows.assign(time=rows["time"] + _hours(_DAY_H + is_dated * _WATER_DAY_H), period_hours=float(_DAY_H))
    elif is_dated:
        hour = next((int(found[1]) for title in body.titles if (found := _DAY_IN_KEY.match(title))), 0)
        end = f"{hour:02}:00 on the next day" if hour else "the midnight that ends its day"
        source.converted("time", f"A daily total taken to end at {end}", len(rows))
        rows = rows.assign(time=rows["time"] + _hours(_DAY_H + hour))
        if len(rows) == 1:
            rows["period_hours"] = float(_DAY_H)  # There is no reading before it to show how long it is.
    elif squashed(heading.text) == "date" and len(rows) > 1 and (rows["time"] == rows["time"].dt.normalize()).all():
        message = "Every time is 00:00, and is taken as the end of a reading, so each is the rain of the day before."
        remedy = "If each is the total of its own date, leave out the times. If not, head the column time."
        source.say(Severity.WARNING, "ambiguous-date", message, remedy, int(rows["line"].iloc[0]), heading.text)
    _report_flags(rows, body, source)
    return rows


def _hours(count: float) -> pd.Timedelta:
    return pd.Timedelta(hours=count)


def _report_flags(rows: pd.DataFrame, body: SheetBody, source: TableFile) -> None:
    """Warn of the readings that the file itself marks as suspect or incomplete."""
    for heading, word in _DOUBTED.items():
        lines = [line for line, cell in zip(rows["line"], body.under(heading), strict=False) if cell.lower() == word]
        if lines:
            message = f"The file marks {counted(len(lines), 'reading')} as {word}. Each is used as it stands."
            source.say(Severity.WARNING, "rainfall-suspect", message, "Check against another gauge.", lines[0], heading)


def _midas(rows: pd.DataFrame, body: SheetBody, source: TableFile) -> pd.DataFrame:
    """The readings of a MIDAS Open file, each with its end and its length, and with no rain counted twice.

    A daily reading bears the date on which it was read, with the time of day as HHMM in another column.
    """

    def numbers(heading: str) -> "pd.Series[float]":
        cells = pd.Series(body.under(heading), dtype="str").reindex(rows.index)
        return cells.where(cells.str.fullmatch(r"[0-9]{1,4}(?:\.0+)?")).astype(float)

    if squashed(body.headings["time"].text) == "obdate":
        clock = numbers("ob_end_ctime").fillna(100 * _WATER_DAY_H)
        rows = rows.assign(time=rows["time"].dt.normalize() + pd.to_timedelta(clock // 100 * 60 + clock % 100, "min"))
        source.converted("time", "A daily total taken to end at ob_end_ctime, or else 09:00, on its date", len(rows))
    period = numbers("ob_hour_count").fillna(_DAY_H * numbers("ob_day_cnt"))
    rows = rows.assign(period_hours=period.where(period > 0))
    gauges = pd.Series(body.under("id"), dtype="str").reindex(rows.index).fillna("")
    return _one_record(_without_sums(rows, source), gauges, numbers("version_num"), source)


def _without_sums(rows: pd.DataFrame, source: TableFile) -> pd.DataFrame:
    """Drop the totals for 12 or 24 hours that an hourly file also holds, which would count the same rain again."""
    read = rows[rows["rain_mm"].notna() & rows["time"].notna()]
    shortest = read["period_hours"].min()
    ends = np.sort(read["time"][read["period_hours"] == shortest].to_numpy())
    longer = rows[(rows["period_hours"] > shortest) & rows["time"].notna()]
    starts = longer["time"] - pd.to_timedelta(longer["period_hours"], "h")
    repeats = np.searchsorted(ends, longer["time"], "right") > np.searchsorted(ends, starts, "right")
    source.converted("rain_mm", "Totals passed over where shorter readings cover their time", repeats.sum())
    return rows.drop(longer.index[repeats])


def _one_record(
    rows: pd.DataFrame, gauges: "pd.Series[str]", versions: "pd.Series[float]", source: TableFile
) -> pd.DataFrame:
    """Keep one reading for each time, where a station has several gauges or a reading several versions.

    The highest version is the checked one, and comes first. Next is a reading that did not fail, and then the gauge
    with the fullest record.
    """
    rows = rows.assign(gauge=gauges, version=versions, failed=rows["rain_mm"].isna())
    rows["fullness"] = rows.groupby("gauge")["rain_mm"].transform("count")
    order = {"version": False, "failed": True, "fullness": False, "gauge": True, "rain_mm": False}
    ranked = rows.sort_values(list(order), ascending=list(order.values()), kind="stable")
    spare = ranked.duplicated("time") & ranked["time"].notna()
    description = "Passed over for the checked version, or for the station's gauge with the fullest record"
    source.converted("rain_mm", description, spare.sum())
    return ranked[~spare].sort_index().reset_index(drop=True)
