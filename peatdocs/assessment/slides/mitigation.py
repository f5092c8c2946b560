"""Finds the source that each of the engineer's mitigations is about.

The areas are numbered afresh whenever the data change, so a mitigation never names one by its number. It gives a place
within the source, a part of the works, or the id of an outline that the engineer drew.
"""

from collections.abc import Mapping, Sequence

import shapely

from peatdocs import formats
from peatdocs.assessment.results import Work
from peatdocs.assessment.slides.sources import DRAWN, Source
from peatdocs.assessment.works.layout import Layout
from peatdocs.inputs.settings.runout import Mitigation
from peatdocs.inputs.wording import quoted

_ASTRAY_M = 5.0
"""A place may be this far outside its source, whose edge moves a little with each new probe."""


class _UnmatchedError(Exception):
    """Holds a message and its remedy."""


def stated(work: Work, sources: Sequence[Source], beside: Mapping[str, Sequence[str]]) -> dict[str, Mitigation]:
    """The mitigation of each source that has one, by its id. ``beside`` gives the parts at or beside each source.

    One that names no source, or several, or one that is mitigated already, is an error.
    """
    found: dict[str, Mitigation] = {}
    for number, mitigation in enumerate(work.site.settings.runout.mitigation, start=1):
        try:
            source = _only(mitigation, sources, beside, work.of(Layout))
            if source.id in found:
                raise _UnmatchedError(
                    f"An earlier mitigation is about source {source.id} too.", "Make the two into one."
                )
            found[source.id] = mitigation
        except _UnmatchedError as fault:
            message, remedy = fault.args
            work.findings.error("mitigation-source", message, **work.site.place(f"runout.mitigation.{number}", remedy))
    return found


def place_within(source: Source) -> tuple[float, float]:
    """An easting and a northing that are inside a source, by which a mitigation can name it."""
    point = source.outline.point_on_surface()
    return point.x, point.y


def _only(
    mitigation: Mitigation, sources: Sequence[Source], beside: Mapping[str, Sequence[str]], layout: Layout
) -> Source:
    if mitigation.source:
        return _by_id(mitigation.source, sources)
    if mitigation.part:
        return _by_part(mitigation.part, sources, beside, layout)
    return _by_place(shapely.Point(mitigation.easting, mitigation.northing), sources)


def _by_id(name: str, sources: Sequence[Source]) -> Source:
    named = next((source for source in sources if source.id.casefold() == name.casefold()), None)
    if named is None:
        drawn = formats.listed((source.id for source in sources if source.origin == DRAWN), "or")
        remedy = f"Give {drawn}, or else" if drawn else "In its place, give"
        raise _UnmatchedError(f"No outline in gis/sources is called {quoted(name)}.", f"{remedy} a part or a place.")
    if named.origin != DRAWN:
        message = f"{named.id} is a name that this program gave, and may be another source's when the data change."
        raise _UnmatchedError(message, f"In its place, give {_way_to_name(named)}.")
    return named


def _by_part(name: str, sources: Sequence[Source], beside: Mapping[str, Sequence[str]], layout: Layout) -> Source:
    """A part's own source comes before any that it only lies in or beside."""
    if not (part := layout.named(name)):
        raise _UnmatchedError(f"The works have no part called {quoted(name)}.", "Give an id from results/works.csv.")
    names = {part, *(piece.id for piece in layout.pieces.get(part, ()))}
    found = [source for source in sources if source.part in names]
    found = found or [source for source in sources if names.intersection(beside[source.id])]
    if not found:
        remedy = "Remove the mitigation if the part has moved, or give a place within the source."
        raise _UnmatchedError(f"No source lies at or beside {part}.", remedy)
    return _one_of(found, f"at or beside {part}")


def _by_place(place: shapely.Point, sources: Sequence[Source]) -> Source:
    """The source at a place.

    Where several overlap an area is chosen, since an outline or a part can be named instead.
    """
    where = f"at {place.x:.0f} E, {place.y:.0f} N"
    away = {index: source.outline.distance(place) for index, source in enumerate(sources) if source.outline is not None}
    least = min(away.values(), default=None)
    if least is None:
        raise _UnmatchedError(f"There is no source {where}, or anywhere else.", "Remove the mitigation.")
    found = [sources[index] for index, distance in away.items() if distance == least]
    if least > _ASTRAY_M:
        message = f"There is no source {where}. The nearest is {found[0].id}, {least:,.0f} m away."
        raise _UnmatchedError(message, f"If that is meant, give {_way_to_name(found[0])}. Otherwise remove it.")
    areas = [source for source in found if source.origin != DRAWN and not source.part]
    return _one_of(areas or found, where)


def _one_of(found: Sequence[Source], where: str) -> Source:
    if len(found) > 1:
        ways = "; ".join(f"for {source.id}, {_way_to_name(source)}" for source in found[: formats.MOST_NAMED])
        message = f"There are {formats.spelt(len(found))} sources {where}, and a mitigation is about one."
        raise _UnmatchedError(message, f"Say which: {ways}.")
    return found[0]


def _way_to_name(source: Source) -> str:
    if source.origin == DRAWN:
        return f"source: {source.id}"
    if source.part:
        return f"part: {source.part}"
    easting, northing = place_within(source)
    return f"easting: {easting:.0f} and northing: {northing:.0f}"
