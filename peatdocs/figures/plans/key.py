"""The key plan: the whole of the works by band, lettered large enough to be read on a phone."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdocs import formats
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import BANDS, Band
from peatdocs.calc.terrain.grid import Bounds, grown
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM
from peatdocs.figures.framing.frame import Frame
from peatdocs.figures.framing.subject import subject_of
from peatdocs.figures.layers import extent, location_factors, overlays, popups, setting, works
from peatdocs.figures.layers.kinds import MapLayer, Points, Rank
from peatdocs.figures.plans import inset, mapping
from peatdocs.figures.plans.notes import beyond
from peatdocs.figures.plans.paper import Paper

_MAP_MM = 124.0, 108.0
_LEAST_HEIGHT_MM = 76.0
_EDGE_MM = 0.3
_ABOUT_M = 100.0
_LETTERING = 1.4
_MOST_NAMED_PROBES = 8


def compose(assessment: Assessment) -> Paper:
    """The works, or the probes if no part has a place. Raises ``LookupError`` if nothing has one."""
    has_works = bool(assessment.of(Layout).placed)
    frame = _frame(extent.of_works(assessment) or subject_of(assessment).bounds)
    subject = _works(assessment) if has_works else _probes(assessment)
    water = setting.watercourses(assessment)
    unnamed_water = water and replace(water, names=())
    low_areas = _low_areas(assessment, named=not has_works)
    beneath = [layer for layer in (low_areas, unnamed_water, setting.boundary(assessment)) if layer]
    paper, drawn = Paper(TEXT_WIDTH_MM, frame.box[3] + _EDGE_MM), mapping.Drawn()
    mapping.draw(paper, frame, [*subject, *beneath], drawn, grid=False, lettering=_LETTERING)
    entries = _parts_by_band(assessment, subject) if has_works else _probes_by_band(assessment, subject)
    entries += [
        replace(entry, text=f"{entry.text.partition(':')[0]} probe") for entry in _probe_entries(subject, drawn)
    ]
    notes = [_unplaced(assessment), beyond(frame, drawn)]
    if drawn.moved:
        notes.append("Marks at one place are drawn apart.")
    if has_works and drawn.unlabelled_first:
        notes.append(f"{formats.counted(drawn.unlabelled_first, 'name is', 'names are')} left out for lack of room.")
    panel = inset.Panel(paper, frame, 10)
    panel.legend([*entries, *inset.entries_of(beneath, drawn)], notes, frame.box[3], panel.bearings())
    return paper


def _frame(bounds: Bounds) -> Frame:
    """The frame for some ground, with room about it for names. It is no taller than it need be."""
    width, height = _MAP_MM
    frame = Frame.showing(grown(bounds, _ABOUT_M), (_EDGE_MM, _EDGE_MM, width, height))
    needed = np.clip((bounds[3] - bounds[1]) / frame.metres_per_mm + 20, _LEAST_HEIGHT_MM, height)
    return replace(frame, box=(*frame.box[:3], float(needed)))


def _works(assessment: Assessment) -> list[MapLayer]:
    """The works by band. Probes that fall short are shown too, lest works that pass make the site look sound."""
    probes = location_factors.short_probes(assessment)
    shapes = (works.banded_shapes(assessment, form) for form in ("line", "footprint"))
    return [
        layer for layer in (works.banded_marks(assessment), *shapes, probes and replace(probes, labels=())) if layer
    ]


def _low_areas(assessment: Assessment, *, named: bool) -> MapLayer | None:
    """The ground that is under its limit, which may lie between probes that all pass."""
    if (layer := overlays.low_areas(assessment)) is None:
        return None
    symbol = replace(layer.symbols[0], name="Ground under the limit", hatch="", opacity=0.3, width=0.2)
    return replace(layer, symbols=[symbol], labels=layer.labels[:1] if named else ())


def _probes(assessment: Assessment) -> list[MapLayer]:
    if (layer := location_factors.factors(assessment, probes=True)) is None:
        return []
    labels = [label for label in layer.labels if label.rank is not Rank.ORDINARY][:_MOST_NAMED_PROBES]
    return [replace(layer, labels=labels)]


def _parts_by_band(assessment: Assessment, subject: Sequence[MapLayer]) -> list[inset.LegendEntry]:
    placed = works.placed_by_rank(assessment)
    flagged = works.flagged(assessment)
    counts = Counter(band for part, band in placed if part.id not in flagged)
    lined = {band for part, band in placed if part.road and part.id not in flagged}
    entries = [inset.LegendEntry("Parts of the works")]
    for band in filter(counts.get, Band):
        line = [works.band_line(band, "")] if band in lined else []
        mark = subject[0].symbols[BANDS.index(band)]
        name = f"No {assessment.soil}" if band is Band.NO_PEAT else mark.name
        entries.append(inset.LegendEntry(name, [*line, mark], counts[band]))
    if others := len(placed) - counts.total():
        mark, worse = subject[0].symbols[-1], sum(band in counts for band in works.WANTING)
        line = [works.HOLLOW_LINE] if any(part.road and part.id in flagged for part, _ in placed) else []
        entries.insert(1 + worse, inset.LegendEntry(mark.name, [*line, mark], others))
    return entries


def _probes_by_band(assessment: Assessment, subject: Sequence[MapLayer]) -> list[inset.LegendEntry]:
    entries = []
    for layer in subject:
        assert isinstance(layer, Points)
        entries.append(inset.LegendEntry(f"{popups.factor_name(assessment)} at the probes"))
        for index, symbol in enumerate(layer.symbols):
            if count := int(np.count_nonzero(layer.classes == index)):
                entries.append(inset.LegendEntry(symbol.name.partition(":")[0], [symbol], count))
    return entries


def _probe_entries(subject: Sequence[MapLayer], drawn: mapping.Drawn) -> list[inset.LegendEntry]:
    return inset.entries_of([layer for layer in subject if layer.title == location_factors.SHORT_PROBES], drawn)


def _unplaced(assessment: Assessment) -> str:
    """A note of the parts with no place. Their worst is named if it does not pass, or is the worst of all."""
    layout, ranked = assessment.of(Layout), works.ranked(assessment)
    missing = [(part, band) for part, band in ranked if not works.members(layout, part)]
    if not missing:
        return ""
    (part, band), count = missing[0], len(missing)
    name = f"{popups.shortened(part.id)} ({band})"
    if count == 1:
        return f"{name} has no position."
    worst = f" The worst is {name}." if band in works.WANTING or part is ranked[0][0] else ""
    return f"{count:,} parts have no position.{worst}"
