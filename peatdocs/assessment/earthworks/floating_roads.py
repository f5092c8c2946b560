"""Floating roads: sliding, bearing and extrusion, the greatest live load, and the choice of construction."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import MOST_SINGLY, Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks import mapped_roads, typed_roads
from peatdocs.assessment.earthworks.road_checks import FORCES, MODES, THINNEST_M, checked, load_of, peat_of, results_of
from peatdocs.assessment.earthworks.with_soils import gather, report_gaps, report_lower_bounds
from peatdocs.assessment.results import Check, Need, Result, Work
from peatdocs.calc.arrays import Array
from peatdocs.calc.bands import SHORT, Band, bands
from peatdocs.inputs.field_data.row_findings import places, records
from peatdocs.inputs.settings import Settings

_FOUND = [
    name + suffix
    for suffix in ("", "_weak")
    for name in (*MODES, "governing", "max_live_load_kpa", "mean_cu_kpa", *FORCES)
]
"""The columns that are calculated for each row, without and then with the weak layer."""
_COLUMNS = [
    *("id", *MODES, *(f"{mode}_weak" for mode in MODES), "governing", "governing_weak", "mode", "band"),
    *("max_live_load_kpa", "max_live_load_kpa_weak", "choice", "reason", "peat_depth_m", "depth_lower_bound"),
    *("slope_deg", "width_m", "fill_m", "fill_unit_weight_kn_m3", "live_load_kpa", "load_kpa", "material"),
    *("unit_weight_kn_m3", "cu_kpa", "crust_m", "crust_cu_kpa", "mean_cu_kpa", *FORCES, "element", "file", "line"),
    *("mapped", "chainage_m"),
]


@dataclass(frozen=True)
class FloatingRoads(Result):
    """The checks on each length of floating road."""

    settings: Settings
    roads: pd.DataFrame
    """The inputs and results, with a row for each typed length of road and for each worst place under a mapped one.

    - ``mapped``: the row is a place under a road of the layout, and was not typed.
    - ``governs``: it is a typed row, or the place with the lowest factor under a mapped road.
    - ``needs_section``: false for a place that is there only for its weak layer or its greatest load.
    - ``own_crust_cu``: the crust has a strength of its own, and does not just take the peat's.
    - ``mode``: the check that gives the lowest factor.
    - ``choice`` and ``reason``: the form of construction that is advised, and why.
    - ``steep``: it may float, but on more of a slope than is preferred.
    - ``short_if_weak``: it passes, but would not with the supposed weak layer.
    - ``soil_in_doubt``: it would fall short on another soil that is given there.
    - ``weak_in_a_soil``: the weak layer would make it fall short in one of several soils that count for it.
    """

    @property
    def assessed(self) -> pd.DataFrame:
        """The roads that have factors, lowest first."""
        return self.roads.dropna(subset="governing").sort_values("governing", kind="stable")

    @property
    def to_section(self) -> pd.DataFrame:
        """The rows whose cross-section is to be analysed, lowest factor first.

        One section is enough for a mapped road that is unstable already.
        """
        rows = self._with_sections
        unstable_parts = rows["part"][rows["mapped"] & (rows["band"] == Band.UNSTABLE)]
        settled = rows["part"].isin(unstable_parts)
        return rows[rows["section"] & (rows["governs"] | ~settled)]

    @property
    def _with_sections(self) -> pd.DataFrame:
        """The rows with enough peat to need a section, whether or not the site has turned it off."""
        return self.assessed[self.assessed["needs_section"] & (self.assessed["peat_depth_m"] >= THINNEST_M)]

    @property
    def _doubted_by_weak_layer(self) -> list[str]:
        roads = self.assessed
        in_another_soil = roads["weak_in_a_soil"] & (roads["band"] == Band.ACCEPTABLE)
        return self.names(roads[roads["short_if_weak"] | in_another_soil])

    @staticmethod
    def names(rows: pd.DataFrame) -> list[str]:
        """The roads that some rows are about. The several places of a mapped road give its name once."""
        return list(dict.fromkeys(rows["id"].mask(rows["mapped"], rows["part"])))

    def against_live_load(self, road: Mapping[Any, Any], live_loads: Array) -> Array:
        """The lowest of a road's three factors under each of these live loads."""
        loads = load_of(road, live_loads, self.settings)
        return np.array([checked(peat_of(road), road, load, self.settings)["governing"] for load in loads])

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``floating_roads.csv``."""
        return {"floating_roads": self.roads[_COLUMNS]}

    def checks(self) -> Iterator[Check]:
        """A check for each row that governs. The weak layer is only supposed, so it gives none."""
        limit = self.settings.floating_roads.acceptable_fos
        for row in records(self.roads[self.roads["governs"]]):
            need = Need.FLOATING_LINE if row["mapped"] else Need.FLOATING
            remedy = "Give its depth and slope." if row["band"] == Band.NOT_ASSESSED else ""
            yield Check(
                "Floating road", row["id"], row["governing"], limit, Band(row["band"]), row["part"], need, remedy
            )

    def reservations(self) -> Iterator[Reservation]:
        """What qualifies a road's result.

        That is a section that the site has turned off, a pass that a weak layer would undo, or peat whose base the
        probe did not reach.
        """
        roads = self.assessed
        declined = self._with_sections[~self._with_sections["section"]]
        yield from Reservation.at(self.names(declined), "section-declined")
        yield from Reservation.at(self._doubted_by_weak_layer, "road-weak-layer")
        yield from Reservation.at(self.names(roads[roads["depth_lower_bound"]]), "base-not-reached")

    def recommendations(self) -> Iterator[Recommendation]:
        """Advice for the roads that fall short or pass with a caution, and on the traffic that the rest may carry."""
        roads = self.assessed
        short = roads[roads["band"].isin(SHORT)]
        # By the reason and not the band, to leave out a place that passes on a mapped road that falls short elsewhere.
        passing = roads[~roads["reason"].str.startswith("falls short")]
        # A mapped road is redesigned once, for the place that allows the least load.
        least_first = short.sort_values("live_load_limit_kpa", na_position="first", kind="stable")
        road_names = short["id"].mask(short["mapped"], short["part"])
        short = least_first.assign(id=road_names).drop_duplicates("id")
        if len(short) > MOST_SINGLY:
            yield Recommendation("redesign-roads", Priority.DESIGN, tuple(short["id"]))
        else:
            for road in records(short):
                loads = {"from_kpa": road["live_load_kpa"], "to_kpa": road["live_load_limit_kpa"]}
                yield Recommendation("redesign-road", Priority.DESIGN, (road["id"],), loads)
        better_dug = passing[passing["choice"] == "excavate and replace"]
        missing = self.roads[self.roads["band"] == Band.NOT_ASSESSED]
        yield from Recommendation.at(self.names(roads[roads["steep"]]), "find-flatter-line", Priority.DESIGN)
        yield from Recommendation.at(self.names(better_dug), "prefer-excavation", Priority.DESIGN)
        yield from Recommendation.at(self._doubted_by_weak_layer, "test-base", Priority.INVESTIGATION)
        yield from Recommendation.at(
            self.names(roads[roads["depth_lower_bound"]]), "probe-to-base", Priority.INVESTIGATION
        )
        yield from Recommendation.at(self.names(missing), "measure-ground", Priority.INVESTIGATION)
        untested = self.settings.proof_load is None
        yield from Recommendation.at(self.names(passing), "limit-traffic", Priority.PRECAUTION, proof_load=untested)


def assess(work: Work) -> FloatingRoads | None:
    """Check each road on its characteristic strength, without and with the weak layer."""
    settings = work.site.settings
    rules = settings.floating_roads
    typed = records(gather(work, "floating_roads")) if "floating_roads" in work.site.tables else []
    every = [typed_roads.in_worst_soil(row, work) for row in typed]
    every += [row | {"soil_in_doubt": False, "weak_in_a_soil": False} for row in mapped_roads.rows_of(typed, work)]
    if not every:
        return None
    rows = pd.DataFrame(every)
    rows = rows.assign(
        section=[asked is not False for asked in rows["section"].tolist()],  # An empty cell means yes.
        crust_m=rows["crust_m"].fillna(0),
        crust_cu_kpa=rows["crust_cu_kpa"].fillna(rows["cu_kpa"]),
        load_kpa=load_of(rows, rows["live_load_kpa"], settings),
    )
    results = [results_of(row, settings) for row in records(rows)]
    rows = rows.join(pd.DataFrame(results, columns=_FOUND, dtype=float))
    no_peat = (rows["peat_depth_m"] == 0) & ~rows["depth_lower_bound"]
    rows = rows.assign(
        band=np.where(no_peat, Band.NO_PEAT.value, bands(rows["governing"], rules.acceptable_fos)),
        mode=np.select([rows[mode] == rows["governing"] for mode in MODES], list(MODES), ""),
        # A limit on traffic is rounded down, never to the nearest.
        live_load_limit_kpa=np.floor(rows["max_live_load_kpa"] * 10) / 10,
    )
    rows = _with_choice(rows, settings)
    _report(rows, work)
    return FloatingRoads(settings, rows)


def _with_choice(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The rows with the form of construction that is advised, its reason, and the cautions on a road that passes."""
    rules, band = settings.floating_roads, rows["band"]
    # Peat whose base was not reached may be of any depth, so it is never taken as shallow.
    depth = rows["peat_depth_m"].mask(rows["depth_lower_bound"], np.inf)
    steep = rows["slope_deg"] >= rules.preferred_slope_deg
    short_parts = rows["part"][rows["mapped"] & band.isin(SHORT)]
    short_elsewhere = rows["mapped"] & rows["part"].isin(short_parts)
    first_that_holds = [
        (band == Band.NO_PEAT, "founded", "no peat"),
        (band == Band.NOT_ASSESSED, "", "not assessed"),
        (band != Band.ACCEPTABLE, "excavate and replace", "falls short"),
        (short_elsewhere, "excavate and replace", "falls short elsewhere"),
        (depth < rules.excavate_under_m, "excavate and replace", "shallow peat"),
        (steep & (depth < rules.float_from_m), "excavate and replace", "steep, on fairly shallow peat"),
        (depth < rules.float_from_m, "either", "passes, on fairly shallow peat"),
        (steep, "floating", "passes, but steep"),
    ]
    conditions, choices, reasons = (list(each) for each in zip(*first_that_holds, strict=True))
    choice = np.select(conditions, choices, "floating")
    floats = np.isin(choice, ("floating", "either"))
    return rows.assign(
        choice=choice,
        reason=np.select(conditions, reasons, "passes"),
        steep=steep & floats,
        short_if_weak=(rows["governing_weak"] < rules.acceptable_fos_weak) & (band == Band.ACCEPTABLE),
    )


def _report(rows: pd.DataFrame, work: Work) -> None:
    """Record the findings: missing data, a base that was not reached, the weak layer, and a steep slope."""
    rules = work.site.settings.floating_roads
    on_peat = rows[rows["band"] != Band.NO_PEAT]
    report_gaps(on_peat, {"peat_depth_m": "depth", "slope_deg": "slope"}, work)
    report_lower_bounds(on_peat[on_peat["governs"]], work)
    for row, place in places(rows[rows["short_if_weak"]]):
        place["remedy"] = "Test the strength at the base of the peat there."
        factor = formats.factor(row["governing_weak"], rules.acceptable_fos_weak)
        message = f"{row['id']} passes, but a weak layer at the base of the peat would bring its factor to {factor}."
        work.findings.warning("road-weak-layer", message, **place)
    for row, place in places(rows[rows["steep"]], "slope_deg"):
        slope = formats.number(row["slope_deg"], 1)
        message = f"{row['id']} floats on {slope}°. Under {rules.preferred_slope_deg:g}° is preferred."
        work.findings.note("road-steep", message, **place)
