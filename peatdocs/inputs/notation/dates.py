"""Dates and times as they are written in Ireland and the UK: day first, or ISO 8601."""

import re
from datetime import datetime, timedelta

from peatdocs.formats import MONTHS

_TIME = (
    r"(?:(?:t|,? )(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>am|pm)?"
    r" ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_FORMS = (
    r"(?P<year>\d{4})[-/.](?P<month>\d{1,2})[-/.](?P<day>\d{1,2})",
    r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<day>\d{1,2})(?:st|nd|rd|th)?[-/. ](?P<month>\d{1,2}|[a-z]{3,9})(?:[-/.]|,? )(?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3,9}) (?P<day>\d{1,2})(?:st|nd|rd|th)?,? (?P<year>\d{4})",
)
_PATTERNS = [_WEEKDAY + form + _TIME for form in _FORMS]
SERIAL = re.compile(r"(?P<days>[2-7]\d{4})(?:[.,](?P<fraction>\d{1,20}))?(?: (?P<clock>\d\d?:.{2,12}))?", re.ASCII)
"""Excel's count of days, which a CSV gets from a cell that has lost its format. These run from 1954 to 2119."""
_EXCEL_EPOCH = datetime(1899, 12, 30)


def clock(text: str) -> str:
    """A cell's time of day, as text with a colon. Excel's ``0.375`` gives ``9:00:00``. Empty if it is not a time."""
    if fraction := re.fullmatch(r"0(?:[.,](\d{1,20}))?", text, re.ASCII):
        minutes, seconds = divmod(_seconds(fraction[1] or "0"), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return text if re.match(r"\d\d?:", text) else ""


def _seconds(decimals: str) -> int:
    """The seconds since midnight, from the decimals of one of Excel's serial dates.

    They are rounded to a whole minute if that is within the precision of the decimals.
    """
    seconds = float(f"0.{decimals}") * 86400
    minute = 60 * round(seconds / 60)
    return minute if abs(seconds - minute) <= 86400 / 10 ** len(decimals) else round(seconds)


def parse_time(text: str, *, month_first: bool = False) -> datetime | None:
    """A date, with or without a time, or None if it is not one. A time with a zone is given in UTC."""
    words = " ".join(text.lower().split())
    if serial := SERIAL.fullmatch(words):
        day = _EXCEL_EPOCH + timedelta(days=int(serial["days"]))
        if serial["clock"]:
            return parse_time(f"{day:%Y-%m-%d} {serial['clock']}")
        return day + timedelta(seconds=_seconds(serial["fraction"] or "0"))
    return _written(words, month_first)


def _written(words: str, month_first: bool) -> datetime | None:
    match = next(filter(None, (re.fullmatch(pattern, words, re.ASCII) for pattern in _PATTERNS)), None)
    if match is None:
        return None
    year, month, day = int(match["year"]), _month(match["month"]), int(match["day"])
    if len(match["year"]) == 2:
        year += 1900 if year >= 69 else 2000
    if month_first and match["month"].isdigit() and match.start("day") < match.start("year"):
        month, day = day, month
    time = _time_of_day(match)
    if time is None or not 1800 <= year <= 2200:
        return None
    try:
        return datetime(year, month, day) + time
    except ValueError:
        return None


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next((number for number, name in enumerate(MONTHS, 1) if name.lower().startswith(text)), 0)


def _time_of_day(match: re.Match[str]) -> timedelta | None:
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    # Rain gauges write the end of a day as 24:00.
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        return None
    time = timedelta(hours=hour, minutes=minute, seconds=second)
    zone = (match["zone"] or "z").replace(":", "")
    if zone[0] in "+-":
        time -= timedelta(hours=int(zone[:3]), minutes=int(zone[0] + (zone[3:] or "0")))
    return time
