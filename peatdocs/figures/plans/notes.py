"""A plan's notes: how to read its layers, and what it does not show."""

import math
from collections.abc import Iterable, Iterator, Sequence

from peatdocs import formats
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array
from peatdocs.figures.framing.frame import Frame
from peatdocs.figures.framing.tiles import Tiling
from peatdocs.figures.layers.kinds import MapLayer, Points
from peatdocs.figures.layers.popups import shortened
from peatdocs.figures.plans.mapping import Drawn, Named, distance

MOVED = "A symbol that would hide another is drawn aside, with a line to its true place."
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
_MOST_NAMED = 4
_MOST_SHORT = 8


def notes(assessment: Assessment, frame: Frame, layers: Sequence[MapLayer], drawn: Drawn, tiling: Tiling) -> list[str]:
    """All the notes of a plan, in order and with no repeats."""
    titles = {title for title, _ in drawn.counts}
    found = [layer.note for layer in layers if layer.title in titles or not layer.symbols]
    found += _sheets(assessment, frame, tiling)
    if frame not in tiling.frames:
        found.append(beyond(frame, drawn))
        found += [_cut(title, count, drawn.cut_short.get(title, ())) for title, count in drawn.cut.items() if count]
    found += [MOVED if drawn.moved else "", _unlabelled(drawn)]
    if any(isinstance(layer, Points) and layer.names for layer in layers):
        found.append(_unplaced(assessment))
    return list(dict.fromkeys(filter(None, found)))


def _sheets(assessment: Assessment, frame: Frame, tiling: Tiling) -> Iterator[str]:
    if frame in tiling.frames:
        yield "The sheets overlap. Counts, and the worst or deepest place, are of this sheet alone."
    elif tiling.frames:
        count = len(tiling.frames)
        sheets = f"{formats.counted(count, 'sheet')} at 1:{tiling.frames[0].scale:,}"
        yield f"This is the key plan to {sheets}, which {formats.plural(count, 'follows', 'follow')} it."
    if tiling.refused:
        most = formats.counted(assessment.site.settings.report.most_sheets, "sheet")
        yield f"The scale that was set, 1:{tiling.refused:,}, would take more than the limit of {most}."


def beyond(frame: Frame, drawn: Drawn) -> str:
    """A note of the locations off the sheet. It names them all if they are few, or else those that fall short."""
    count, short = len(drawn.beyond), drawn.beyond_short

    def placed(keys: Iterable[Named]) -> list[str]:
        return [f"{short.get(key) or shortened(key[0])} at {_whereabouts(frame, drawn.beyond[key])}" for key in keys]

    if count <= _MOST_NAMED:
        named = formats.listed(placed(dict.fromkeys([*short, *drawn.beyond])))
        return named and f"Off this sheet, measured from its centre: {named}."
    if not short:
        return f"{count:,} locations are off this sheet."
    which = _worst_of(placed(short), "falls short", "fall short")
    return f"{count:,} locations are off this sheet, of which {which}, measured from its centre."


def _cut(title: str, count: int, unstable: Sequence[str]) -> str:
    which = f", of which {_worst_of(unstable, 'is unstable', 'are unstable')}" if unstable else ""
    return f"{title}: {count:,} not wholly on this sheet{which}."


def _worst_of(names: Sequence[str], singular: str, plural: str) -> str:
    """Such as ``2 fall short: P1 and P2``."""
    lead = ". The worst are" if len(names) > _MOST_SHORT else ":"
    listed = formats.listed(names[:_MOST_SHORT], most=None)
    return f"{len(names):,} {formats.plural(len(names), singular, plural)}{lead} {listed}"


def _whereabouts(frame: Frame, place: Array) -> str:
    """Such as ``2.1 km north-east``, from the centre of a frame."""
    east, north = (place - frame.centre).tolist()
    bearing = math.degrees(math.atan2(east, north))
    direction = _COMPASS[round(bearing / 45) % 8]
    return f"{distance(math.hypot(east, north))} {direction}"


def _unplaced(assessment: Assessment) -> str:
    stability = assessment.find(Stability)
    count = int(stability.locations["easting"].isna().sum()) if stability else 0
    verbs = formats.plural(count, "has no coordinates and is", "have no coordinates and are")
    return f"{formats.counted(count, 'location')} {verbs} not shown." if count else ""


def _unlabelled(drawn: Drawn) -> str:
    count, first = drawn.unlabelled, drawn.unlabelled_first
    among = f", including {first:,} for infrastructure or for places that fall short" if first else ""
    return f"{formats.counted(count, 'label is', 'labels are')} left out for lack of room{among}." if count else ""
