"""The tiles in ``terrain/`` that reach a site, and what there is to say of each once it has been read."""

import math
import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import numpy as np

from peatdocs import formats
from peatdocs.calc.terrain.grid import Bounds, gap, overlap
from peatdocs.findings import Findings
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import raster
from peatdocs.inputs.gis.declared import words_of
from peatdocs.inputs.gis.georeference import UnreadableError, warn_of_miss
from peatdocs.inputs.gis.levels import HIGH_FILLERS, Tally
from peatdocs.inputs.gis.placement import Placement
from peatdocs.inputs.gis.sidecars import metres_in
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.wording import quoted

_SURFACE = re.compile(r"\b(n?dsms?|chm|surface model|first return|canopy)\b")
_GROUND = re.compile(r"\b(dtms?|terrain model|bare earth)\b")
_NOT_LEVELS = {"slope": 90, "aspect": 360, "hillshade": 255, "depth": 20}
"""Other maps that a GIS makes, with the greatest value that each has."""
_TOLERATED_DEG = 1
_ABOVE_BEN_NEVIS_M = 1450
_BRITAIN_AND_IRELAND = (-11, 49.5, 2, 61)
_DIFFERING_SHARE = 0.01


@dataclass
class NearbyTile:
    """A tile that reaches the site or its margin."""

    place: Placement
    window: Bounds
    """The part of the site and its margin that it covers."""
    sides: tuple[float, float]
    """The shorter and the longer side of its cells, in m."""
    unit_m: float = 1.0
    doubtful: bool = False
    fillers: set[float] = field(default_factory=set)
    tally: Tally = field(default_factory=Tally)
    cells: int = 0
    """The number of cells of the joined grid that took their level from it."""
    compared: int = 0
    """The number of cells that another tile had filled first, in which the two were compared."""
    differing: int = 0
    """The number of those in which they disagree."""
    greatest_difference_m: float = 0.0

    @property
    def name(self) -> str:
        """Its file."""
        return self.place.file.name

    def doubt(self, code: str, message: str, remedy: str, findings: Findings) -> None:
        """Warn that the levels which are used may not give true slopes."""
        self.doubtful = True
        findings.warning(code, message, file=self.name, remedy=remedy)


def find_sources(
    folder: SiteFolder, names: list[str], settings: Settings, extent: Bounds, wanted: Bounds, findings: Findings
) -> list[NearbyTile]:
    """The tiles that reach the window, finest first."""
    sources, missing = [], {}
    for name in names:
        try:
            if file := raster.describe(folder, name):
                place = Placement(file, str(settings.crs))
                if window := overlap(place.bounds, wanted):
                    sources.append(NearbyTile(place, window, place.sides(window)))
                    sources[-1].unit_m = _unit_m(sources[-1], settings, findings)
                else:
                    missing[name] = gap(place.bounds, extent)
        except UnreadableError as error:
            error.record(name, findings)
    if missing and sources:
        left = formats.listed([PurePosixPath(name).name for name in missing], most=6)
        message = f"{left} {formats.plural(len(missing), 'lies', 'lie')} beyond the site and its margin."
        findings.note("gis-unused", message, file="terrain")
    else:
        for name, distance in missing.items():
            warn_of_miss(name, distance, findings)
    return sorted(_without_surface_models(sources, findings), key=lambda source: source.sides)


def _unit_m(source: NearbyTile, settings: Settings, findings: Findings) -> float:
    """The size of the unit of a tile's levels: as the file has it, or else as ``site.yml`` does, or else a metre."""
    declared = source.place.file.declared.unit
    size = metres_in(declared or "") or metres_in(settings.terrain.level_unit or "")
    remedy = "Give terrain.level_unit in site.yml."
    if size is None and declared:
        message = f"Its levels are in {quoted(declared)}, which is not a known unit. They are taken as metres."
        source.doubt("terrain-unit", message, remedy, findings)
    elif size is None and grids.unit_of(source.place.crs) not in ("metre", "degree"):
        message = "Its grid is not in metres, and it gives no unit for its levels. They are taken as metres."
        source.doubt("terrain-unit", message, remedy, findings)
    elif size not in (None, 1):
        findings.note("terrain-unit", f"Its levels are in units of {size:.4g} m, and are converted.", file=source.name)
    return size or 1.0


def _without_surface_models(sources: list[NearbyTile], findings: Findings) -> list[NearbyTile]:
    """A surface model has the trees and buildings in it, so it is left out wherever there is a model of the ground."""
    ground = [source for source in sources if not _is_surface_model(source.name)]
    kept = []
    for source in sources:
        if not _is_surface_model(source.name):
            kept.append(source)
        elif under := next((other for other in ground if _share_under(source, other) > 0.01), None):
            message = f"Its name shows it to be a surface model, and {under.name} has the ground, so it is not used."
            findings.warning("terrain-surface-model", message, file=source.name, remedy="Move it out of terrain/.")
        else:
            message = "Its name shows it to be a surface model. Its slopes are those of any trees and buildings."
            remedy = "Use a terrain model (DTM), or measure the slopes."
            source.doubt("terrain-surface-model", message, remedy, findings)
            kept.append(source)
    return kept


def _share_under(source: NearbyTile, other: NearbyTile) -> float:
    """The overlap of two tiles' windows, as a share of the smaller."""

    def area(bounds: Bounds | None) -> float:
        return (bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) if bounds else 0.0

    return area(overlap(source.window, other.window)) / min(area(source.window), area(other.window))


def _is_surface_model(name: str) -> bool:
    """Whether a file's name shows a surface model. If the name does not say, the nearest folder that does decides."""
    for part in reversed(PurePosixPath(name).parts):
        words = " ".join(words_of(part))
        if _GROUND.search(words) or _SURFACE.search(words):
            return not _GROUND.search(words)
    return False


def report(source: NearbyTile, settings: Settings, findings: Findings) -> None:
    """Record what was assumed of a tile, and what is doubtful in it."""
    tally, name = source.tally, source.name
    if not math.isnan(tally.impossible):
        message = f"It has levels that no ground has, such as {tally.impossible:g} m. They are taken as no data."
        findings.warning("terrain-levels", message, file=name, remedy="Set its no-data value, and check its unit.")
    for level in sorted(source.fillers):
        message = f"The ground drops sheer to {level:g} m, as where a survey ends. That level is taken as no data."
        findings.warning("terrain-levels", message, file=name, remedy="Set that as its no-data value.")
    if source.differing > _DIFFERING_SHARE * source.compared:
        message = (
            f"Where it overlaps another tile, which is used there, {source.differing / source.compared:.0%} of their"
            f" levels differ, by up to {source.greatest_difference_m:.1f} m."
        )
        remedy = "Check that neither is a surface model, in another unit or on another datum, and keep the true one."
        source.doubt("terrain-disagrees", message, remedy, findings)
    if source.cells:
        source.place.report(source.window, findings)
        _report_range(source, settings, findings)
        _report_fineness(source, settings, findings)
        _report_rounding(source, settings, findings)


def _report_range(source: NearbyTile, settings: Settings, findings: Findings) -> None:
    tally = source.tally
    if tally.lowest == tally.highest and (tally.lowest <= 0 or tally.lowest in HIGH_FILLERS):
        level = formats.number(tally.lowest)
        message = f"Every level in and around the site is exactly {level} m, so all the ground is taken as flat."
        remedy = f"If {level} means no data, add the tile that covers the site."
        source.doubt("terrain-levels", message, remedy, findings)
    words = " ".join(words_of(PurePosixPath(source.name).stem))
    for kind, greatest in _NOT_LEVELS.items():
        if re.search(rf"\b{kind}s?\b", words) and 0 <= tally.lowest <= tally.highest <= greatest:
            message = f"Its name and its values are those of a map of {kind}, but it is read as ground levels."
            source.doubt("terrain-levels", message, "Keep only ground levels in terrain/.", findings)
    if tally.highest > _ABOVE_BEN_NEVIS_M:
        longitude, latitude = grids.to_degrees(str(settings.crs), *np.array(source.window[:2]))
        west, south, east, north = _BRITAIN_AND_IRELAND
        if west < longitude < east and south < latitude < north:
            message = f"Its levels reach {tally.highest:,.0f} m, which is above any ground in Britain or Ireland."
            remedy = "If they are not in metres, give terrain.level_unit in site.yml."
            source.doubt("terrain-unit", message, remedy, findings)


def _report_rounding(source: NearbyTile, settings: Settings, findings: Findings) -> None:
    """Warn if the levels are rounded coarsely enough to spoil a slope.

    A slope comes from the difference of two levels, each of which can be half a step out.
    """
    tally, terrain = source.tally, settings.terrain
    step = tally.steps[0] * source.unit_m if tally.steps and tally.lowest < tally.highest else 0.0
    length = max(terrain.slope_length_m, 2 * source.sides[1], 2 * (terrain.cell_m or 0))
    if (error := math.degrees(math.atan(step / length))) > _TOLERATED_DEG:
        message = (
            f"Its levels are rounded to {'whole metres' if step == 1 else f'steps of {step:.2g} m'}, which makes"
            f" terraces of an even slope. A slope from it may be {error:.1f}° out."
        )
        source.doubt("terrain-rounded", message, "Export them as decimals (Float32), or measure the slopes.", findings)


def _report_fineness(source: NearbyTile, settings: Settings, findings: Findings) -> None:
    terrain, cell = settings.terrain, source.sides[1]
    if max(cell, terrain.cell_m or 0) > terrain.coarse_m:
        averaged = (terrain.cell_m or 0) > cell
        size = f"It is averaged to cells of {terrain.cell_m:g} m" if averaged else f"Its cells are {cell:g} m"
        findings.warning(
            "coarse-terrain",
            f"{size}, which smooths away short steep slopes, so a factor from it may be too high.",
            file=source.name,
            remedy=f"Use levels at {terrain.coarse_m:g} m or finer, or measure the slopes.",
        )
