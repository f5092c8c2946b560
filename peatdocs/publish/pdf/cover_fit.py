"""Makes room on the cover for long details. Lengths are in millimetres, and follow those in ``print.css``.

The page is laid out once, so the height of the words is estimated.
"""

from peatdocs.figures.drafting.lettering import MM_PER_POINT, wrapped
from peatdocs.report.document import Cover

_PAGE, _TEXT_WIDTH, _FACT_WIDTH = 297, 162, 132
_PANEL_ALONE, _PANEL_OVER_PICTURE, _PICTURE = 150, 105, 72
_LOGO_WIDTH, _LOGO_HEIGHT = 55, 16
_FIXED = 45
"""The line of marks, such as Draft, and the margins above, between and below the details."""
_FACT_PADDING, _FINGERPRINT = 2.5, 4
_LEADING, _TABLE_LEADING = 1.38, 1.2


def heights(cover: Cover) -> tuple[float, float]:
    """The heights of the coloured panel and of the picture.

    Where the details below them are long, the picture gives up height. If there is no picture, the panel does.
    """
    room = _PAGE - _details_height(cover)
    if not cover.picture:
        return min(_PANEL_ALONE, room), 0
    picture = min(_PICTURE, max(room - _PANEL_OVER_PICTURE, 0))
    return min(_PANEL_OVER_PICTURE, room), picture


def _details_height(cover: Cover) -> float:
    facts = sum(_height(value, _FACT_WIDTH, 10.5, _TABLE_LEADING) + _FACT_PADDING for _, value in cover.facts)
    notice = _height(cover.notice, _TEXT_WIDTH, 9.5, _LEADING)
    beside_logo = _TEXT_WIDTH - _LOGO_WIDTH if cover.logo else _TEXT_WIDTH
    firm = _height(cover.consultant, beside_logo, 12, _LEADING, bold=True) + _FINGERPRINT
    return _FIXED + facts + notice + max(firm, _LOGO_HEIGHT if cover.logo else 0)


def _height(text: str, width: float, size_points: float, leading: float, *, bold: bool = False) -> float:
    lines = wrapped(text, width, size_points, bold=bold)
    return len(lines) * leading * size_points * MM_PER_POINT
