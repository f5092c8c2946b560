"""The infinite slope step by step at the governing locations, with the source of each input."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import DRAINED, SOIL, UNDRAINED, SoilValues
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Result, Work
from peatdocs.calc import infinite_slope
from peatdocs.calc.bands import Band, band
from peatdocs.calc.eurocode7 import PartialFactors
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.analysis import AnalysisSettings
from peatdocs.inputs.site import Site

MOST_LOCATIONS = 6
_ANALYSES = {"undrained": UNDRAINED, "drained": DRAINED}


class ValueOrigin(NamedTuple):
    """Where a value came from."""

    words: str = ""
    """As the body of the report says it."""
    read: str = ""
    """Its file, with the line or the key, if it was read from one."""


_UNSOURCED = ValueOrigin()


@dataclass(frozen=True)
class WorkedLine:
    """One row of a worked example: an input, or one step of a calculation. The template words it by its ``code``."""

    code: str
    value: float
    operands: tuple[float, ...] = ()
    """The numbers that go into its formula, in the order in which they are written."""
    origin: ValueOrigin = _UNSOURCED
    """Where an input, or a partial factor, came from."""

    @property
    def source(self) -> str:
        """Where its value came from: the file if it has one, and otherwise in words."""
        return self.origin.read or self.origin.words


@dataclass(frozen=True)
class Calculation:
    """One case at one location. The values are design values, in kPa, kN/m³ and degrees."""

    analysis: str
    condition: int
    combination: str
    partial: PartialFactors
    unit_weight: float
    water_unit_weight: float
    surcharge: float
    cohesion: float
    """cu in an undrained case."""
    friction_angle_deg: float
    vertical_stress: float
    shear_stress: float
    uplift: float
    normal_stress: float
    """The effective stress at right angles to the base."""
    strength: float
    factor: float
    limit: float
    band: Band
    site_lowest: bool
    """Whether no location has a lower factor in this analysis."""
    lines: tuple[WorkedLine, ...]
    """Its steps, in order."""


@dataclass(frozen=True)
class Working:
    """One location's calculations."""

    row: Row
    origins: dict[str, ValueOrigin]
    """Where each input came from, by its column or its key in ``analysis``."""
    calculations: tuple[Calculation, ...]
    inputs: tuple[WorkedLine, ...]
    """The inputs that its calculations use."""

    @property
    def sources(self) -> dict[str, str]:
        """Where each input came from: the file if it has one, and otherwise in words."""
        return {key: origin.read or origin.words for key, origin in self.origins.items()}

    def has(self, analysis: str) -> bool:
        """Whether the ``undrained`` or the ``drained`` analysis is worked here."""
        return any(each.analysis == analysis for each in self.calculations)


@dataclass(frozen=True)
class Worked(Result):
    """The worked examples: the locations with the lowest undrained and drained factors, then those that fall short.

    Among those that fall short, the unstable come before the marginal, and elements before probes.
    """

    workings: tuple[Working, ...]
    short: int
    """The number of locations that fall short."""
    left_out: int
    """Those of them that are not worked."""


def assess(work: Work) -> Worked | None:
    """Choose the locations, and set out their calculations."""
    rows = work.of(Stability).assessed
    rows = rows[np.isfinite(rows["governing"])]
    if rows.empty:
        return None
    factors = {name: rows[list(pair)].min(axis="columns").dropna() for name, pair in _ANALYSES.items()}
    lowest = {name: found.idxmin() for name, found in factors.items() if len(found)}
    failing = rows[rows["band"] != Band.ACCEPTABLE]
    # The last key sorts first: the unstable before the marginal, and within each, elements before probes.
    order = np.lexsort((failing["group"] == "probes", failing["band"] != Band.UNSTABLE))
    short = failing.index[order]
    chosen = list(dict.fromkeys([*lowest.values(), *short]))[:MOST_LOCATIONS]
    rows = rows[rows.index.isin(chosen)]
    workings, analysis = [], work.site.settings.analysis
    for index, row in zip(rows.index, records(rows), strict=True):
        found = _calculations(row, analysis, {name for name in lowest if lowest[name] == index})
        origins = _origins(row, work.site)
        lined = tuple(replace(each, lines=tuple(_lines(each, row, origins, analysis))) for each in found)
        workings.append(Working(row, origins, lined, tuple(_inputs(lined, row, origins, analysis))))
    return Worked(tuple(workings), len(short), len(short.difference(chosen)))


def _calculations(row: Row, analysis: AnalysisSettings, lowest_in: set[str]) -> Iterator[Calculation]:
    """The cases to work through at one location: at most one undrained and one drained, each the lower of its two.

    An analysis is worked if the location falls short in it, or if it is in ``lowest_in``: the analyses in which this
    location has the site's lowest factor.
    """
    ground = SoilValues(*(row[key] for key in SOIL))
    depth, slope = row["peat_depth_m"], row["slope_deg"]
    combinations = cases.combinations(analysis)
    under = {name: cases.factors_under(each, analysis, ground, depth, slope) for name, each in combinations.items()}
    for name, pair in _ANALYSES.items():
        case = min(pair, key=row.__getitem__)
        limit = cases.limits(analysis)[pair[0]]
        if name not in lowest_in and not row[case] < limit:
            continue
        _, combination = min((float(found[case]), each) for each, found in under.items())
        partial, condition = combinations[combination], pair.index(case) + 1
        design = ground.design(partial)
        surcharge = analysis.surcharge_kpa * partial.surcharge if condition == 2 else 0.0
        layer = {"unit_weight": design.unit_weight, "depth": depth, "surcharge": surcharge}
        cohesion, angle = (design.cu, 0.0) if name == "undrained" else (design.cohesion, design.friction_angle_deg)
        water_weight = analysis.water_unit_weight_kn_m3 * partial.permanent
        vertical = infinite_slope.vertical_stress(**layer)
        uplift = infinite_slope.uplift(depth=depth, water_level=analysis.water_level, water_unit_weight=water_weight)
        normal = infinite_slope.effective_normal_stress(vertical=vertical, uplift=uplift, slope_deg=slope)
        values: dict[str, Any] = {
            "unit_weight": design.unit_weight,
            "water_unit_weight": water_weight,
            "surcharge": surcharge,
            "cohesion": cohesion,
            "friction_angle_deg": angle,
            "vertical_stress": vertical,
            "shear_stress": infinite_slope.shear_stress(slope_deg=slope, **layer),
            "uplift": uplift,
            "normal_stress": normal,
            "strength": infinite_slope.shear_strength(cohesion=cohesion, friction_angle_deg=angle, normal=normal),
        }
        yield Calculation(
            name,
            condition,
            combination,
            partial,
            **{key: float(value) for key, value in values.items()},
            factor=row[case],
            limit=limit,
            band=band(row[case], limit),
            site_lowest=name in lowest_in,
            lines=(),
        )


def _inputs(
    worked: tuple[Calculation, ...], row: Row, origins: dict[str, ValueOrigin], analysis: AnalysisSettings
) -> Iterator[WorkedLine]:
    """A line for each input that the worked calculations use, with its origin."""
    keys = ["peat_depth_m", "slope_deg", "unit_weight_kn_m3"]
    if any(each.condition == 2 for each in worked):
        keys.append("surcharge_kpa")
    if any(each.analysis == "undrained" for each in worked):
        keys.append("cu_kpa")
    if any(each.analysis == "drained" for each in worked):
        keys += ["cohesion_kpa", "friction_angle_deg", "water_level", "water_unit_weight_kn_m3"]
    for key in keys:
        yield WorkedLine(key, row[key] if key in row else getattr(analysis, key), origin=origins[key])


def _lines(
    each: Calculation, row: Row, origins: dict[str, ValueOrigin], analysis: AnalysisSettings
) -> Iterator[WorkedLine]:
    """The steps of one calculation, from the vertical stress to the factor."""
    depth, slope, stress = row["peat_depth_m"], row["slope_deg"], each.vertical_stress
    if analysis.eurocode:
        yield from _design_lines(each, row, origins, analysis)
    if each.condition == 2:
        yield WorkedLine("loaded_stress", stress, (each.unit_weight, depth, each.surcharge))
    else:
        yield WorkedLine("vertical_stress", stress, (each.unit_weight, depth))
    yield WorkedLine("shear_stress", each.shear_stress, (stress, slope, slope))
    if each.analysis == "drained":
        yield WorkedLine("uplift", each.uplift, (each.water_unit_weight, analysis.water_level, depth))
        normal = "buoyant_stress" if each.uplift > stress else "normal_stress"
        yield WorkedLine(normal, each.normal_stress, (stress, each.uplift, slope))
        yield WorkedLine("shear_strength", each.strength, (each.cohesion, each.normal_stress, each.friction_angle_deg))
    yield WorkedLine(f"{each.analysis}_factor", each.factor, (each.strength, each.shear_stress))


def _design_lines(
    each: Calculation, row: Row, origins: dict[str, ValueOrigin], analysis: AnalysisSettings
) -> Iterator[WorkedLine]:
    """The steps that turn characteristic values into design values, under Eurocode 7."""

    def line(name: str, value: float, characteristic: float, factor: str) -> WorkedLine:
        return WorkedLine(f"design_{name}", value, (characteristic, getattr(each.partial, factor)), origins[factor])

    yield line("unit_weight", each.unit_weight, row["unit_weight_kn_m3"], "permanent")
    if each.condition == 2:
        yield line("surcharge", each.surcharge, analysis.surcharge_kpa, "surcharge")
    if each.analysis == "drained":
        yield line("water_weight", each.water_unit_weight, analysis.water_unit_weight_kn_m3, "permanent")
        yield line("cohesion", each.cohesion, row["cohesion_kpa"], "cohesion")
        yield line("angle", each.friction_angle_deg, row["friction_angle_deg"], "friction")
    else:
        yield line("strength", each.cohesion, row["cu_kpa"], "cu")


def _origins(row: Row, site: Site) -> dict[str, ValueOrigin]:
    """Where each input of a location came from, by its column or its key in ``analysis``."""

    def of_key(key: str) -> ValueOrigin:
        # The key is given but not its line, which a comment could move without changing the fingerprint.
        if key in site.lines:
            return ValueOrigin("set for this site", f"{site.lines[key][0]}, {key}")
        return ValueOrigin("the program's default")

    read = f"{row['file']}, line {row['line']:.0f}" if row["line"] else row["file"]
    own = ValueOrigin("the survey" if row["group"] == "probes" else "given by the engineer", read)
    slope = {
        "base": ValueOrigin(*(f"{each} (the base of the peat)" for each in own)),
        "terrain": ValueOrigin("the terrain model, at its coordinates"),
    }
    origins = {"peat_depth_m": own, "slope_deg": slope.get(row["slope_source"], own)}
    for key in SOIL:
        origins[key] = own if key == "cu_kpa" and row["own_cu"] else of_key(f"materials.{row['material']}.{key}")
    if row["own_cu"] and not row["names_soil"]:
        origins["cu_kpa"] = ValueOrigin("the probes, at the worst ground under it")
    if row["depth_source"] == "ground":
        origins["peat_depth_m"] = ValueOrigin("the probes, at the worst ground under it")
        if row["slope_source"] == "terrain":
            origins["slope_deg"] = ValueOrigin("the terrain model, under it")
    for key in row["judged"].split():
        if key != "base_slope_deg" or row["slope_source"] == "base":
            origins[key.removeprefix("base_")] = ValueOrigin("the engineer’s judgement")
    for key in ("surcharge_kpa", "water_level", "water_unit_weight_kn_m3", "acceptable_fos"):
        origins[key] = of_key(f"analysis.{key}")
    own_limit = site.settings.analysis.acceptable_fos_undrained is not None
    origins["acceptable_fos_undrained"] = origins["acceptable_fos"]
    if own_limit:
        origins["acceptable_fos_undrained"] = of_key("analysis.acceptable_fos_undrained")
    for key, given in site.settings.analysis.partial_factors:
        origins[key] = ValueOrigin("EN 1997-1") if given is None else of_key(f"analysis.partial_factors.{key}")
    return origins
