"""The infinite slope at every location."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.infinite_slope import cases, location_findings
from peatdocs.assessment.infinite_slope.cases import CASES, SoilValues
from peatdocs.assessment.infinite_slope.locations import GROUPS, gather
from peatdocs.assessment.results import Check, GisLayer, Need, Result, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.arrays import floats
from peatdocs.calc.bands import FAILURE, Band, bands
from peatdocs.calc.eurocode7 import PartialFactors
from peatdocs.inputs.coordinates.grids import name_of
from peatdocs.inputs.settings import Settings

_COLUMNS = [
    *("id", "survey", "kind", "easting", "northing", "longitude", "latitude", "peat_depth_m", "slope_deg"),
    *CASES,
    *("governing", "band", "governing_case", "depth_lower_bound", "peat_top_m", "slope_source", "material"),
    *("unit_weight_kn_m3", "cu_kpa", "cohesion_kpa", "friction_angle_deg", "cu_at_limit_kpa", "cu_at_failure_kpa"),
    *("file", "line", "depth_source"),
]
USUAL_LIMIT = 1.3


@dataclass(frozen=True)
class Stability(Result):
    """The factors of safety at every location."""

    settings: Settings
    locations: pd.DataFrame
    """A row for each location, with its inputs and its four factors.

    ``governing`` is the lowest factor, in ``governing_case``. ``band`` comes from ``critical`` and ``limit``, which
    differ from that only where the undrained and drained limits do: see :func:`cases.critical`.
    """

    @cached_property
    def assessed(self) -> pd.DataFrame:
        """The locations that have a factor, lowest first."""
        return self.locations.dropna(subset="governing").sort_values("governing", kind="stable")

    @property
    def located(self) -> pd.DataFrame:
        """The locations that can go on a plan."""
        return self.locations.dropna(subset="easting")

    @cached_property
    def cases(self) -> tuple[str, ...]:
        """The cases that were analysed at any location."""
        return tuple(case for case in CASES if self.locations[case].notna().any())

    @cached_property
    def groups(self) -> dict[str, pd.DataFrame]:
        """The locations by group, for the groups that the site has."""
        return {name: rows for name in GROUPS if len(rows := self.locations[self.locations["group"] == name])}

    @property
    def materials(self) -> list[str]:
        """The materials that the locations use."""
        return [name for name in self.settings.materials if (self.locations["material"] == name).any()]

    def in_band(self, band: str) -> pd.DataFrame:
        """The locations in one band, worst first."""
        return self.locations[self.locations["band"] == band].sort_values("critical", kind="stable")

    def lowest(self, analysis: str = "") -> dict[str, object] | None:
        """The location with the lowest factor, in the ``undrained`` or ``drained`` cases or in all four.

        Its ``factor`` and ``case`` say which.
        """
        found = self.locations[[case for case in CASES if case.startswith(analysis)]].dropna(how="all")
        if found.empty:
            return None
        index = found.min(axis="columns").idxmin()
        factors = found.loc[[index]].iloc[0]
        row = {str(key): value for key, value in self.locations.loc[[index]].iloc[0].items()}
        return {**row, "factor": factors.min(), "case": factors.idxmin()}

    @staticmethod
    def statistics(rows: pd.DataFrame) -> pd.DataFrame:
        """The minimum, maximum and mean of each case. The infinite factors of flat ground are left out."""
        finite = rows[[*CASES, "governing"]].replace(np.inf, np.nan)
        return finite.agg(["min", "max", "mean"]).assign(label=["Minimum", "Maximum", "Mean"])

    @cached_property
    def by_case(self) -> pd.DataFrame:
        """For each case: its lowest factor, where that is, its mean and how many are ``short`` of its limit."""
        rows, limits, means = self.locations, self.limits, self.statistics(self.locations).loc["mean"]
        lowest = {case: rows.loc[[rows[case].idxmin()]].iloc[0] for case in self.cases}
        return pd.DataFrame(
            {
                "case": case,
                "count": int(rows[case].notna().sum()),
                "lowest": row[case],
                "label": row["label"],
                "depth_lower_bound": row["depth_lower_bound"],
                "mean": means[case],
                "limit": limits[case],
                "short": int((rows[case] < limits[case]).sum()),
            }
            for case, row in lowest.items()
        )

    @property
    def limits(self) -> dict[str, float]:
        """The lowest acceptable factor in each case."""
        return cases.limits(self.settings.analysis)

    @property
    def combinations(self) -> dict[str, PartialFactors]:
        """The Eurocode's partial factors as the site uses them, by name. A global factor has none."""
        return cases.combinations(self.settings.analysis) if self.settings.analysis.eurocode else {}

    @property
    def parameters(self) -> pd.DataFrame:
        """Each material's values: as given, and then under each combination."""
        analysis = self.settings.analysis
        return pd.DataFrame(
            {
                "material": name,
                "basis": basis,
                **{key: float(value) for key, value in vars(SoilValues.of(material).design(partial)).items()},
                "surcharge": analysis.surcharge_kpa * partial.surcharge,
            }
            for name, material in ((name, self.settings.materials[name]) for name in self.materials)
            for basis, partial in {"Characteristic": PartialFactors(), **self.combinations}.items()
        )

    @property
    def own_strengths(self) -> pd.DataFrame:
        """The locations that have a cu of their own, with its design value under the name of each combination."""
        rows = self.locations[self.locations["own_cu"]]
        ground = SoilValues.of_rows(rows)
        return rows.assign(**{name: floats(ground.design(partial).cu) for name, partial in self.combinations.items()})

    @property
    def sources(self) -> dict[str, list[str]]:
        """The materials, by where their values come from."""
        given = {name: self.settings.materials[name].source for name in self.materials}
        return {source: [name for name in given if given[name] == source] for source in given.values() if source}

    @property
    def buoyant(self) -> list[str]:
        """The analysed materials that are lighter than the uplift on their base."""
        analysis, rows = self.settings.analysis, self.locations
        used = set(rows.loc[rows["governing"].notna(), "material"].unique())
        uplift = analysis.water_unit_weight_kn_m3 * analysis.water_level
        return [
            name for name, soil in self.settings.materials.items() if name in used and soil.unit_weight_kn_m3 < uplift
        ]

    @property
    def grid(self) -> str:
        """The name of the site's grid."""
        return name_of(self.settings.crs) if self.settings.crs else ""

    @property
    def elements(self) -> pd.DataFrame:
        """The locations that are not probes."""
        return self.locations[self.locations["group"] != "probes"]

    @property
    def kinds(self) -> dict[str, int]:
        """The number of elements of each kind."""
        return dict(Counter(self.elements["kind"]))

    def limit_curves(self, material: str) -> pd.DataFrame:
        """The slopes (degrees) at which a material's factor falls to its limit and to 1.0, over the site's depths."""
        analysis, ground = self.settings.analysis, SoilValues.of(self.settings.materials[material])
        depth = np.linspace(0.01, 1.1 * self.assessed["peat_depth_m"].max(), 120)
        return pd.DataFrame(
            {
                "depth_m": depth,
                "limit": cases.limiting_slope(analysis, cases.limits(analysis), ground, depth),
                "failure": cases.limiting_slope(analysis, dict.fromkeys(CASES, FAILURE), ground, depth),
            }
        )

    @property
    def unanalysed(self) -> dict[str, list[str]]:
        """The locations that lack the ``undrained`` or the ``drained`` analysis, for want of that strength."""
        rows = self.assessed
        return {name: rows["label"][rows[f"{name}_1"].isna()].tolist() for name in ("undrained", "drained")}

    @property
    def bounded(self) -> list[str]:
        """The locations whose factor rests on a depth that is only a lower bound."""
        return self.assessed["label"][self.assessed["depth_lower_bound"]].tolist()

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``fos.csv``."""
        return {"fos": self.locations[_COLUMNS]}

    def checks(self) -> tuple[Check, ...]:
        """One for each location, except an element whose values were taken from the ground under it.

        That ground has a check of its own, which the element's would only repeat.
        """
        return self._checks

    @cached_property
    def _checks(self) -> tuple[Check, ...]:
        """Kept, since several steps ask for them, and there may be a hundred thousand."""
        rows = self.locations[~self.locations["from_ground"]]
        rows = rows.assign(part=rows["id"].where(rows["group"] != "probes", ""))
        columns = ["label", "critical", "limit", "band", "part", "peat_depth_m", "slope_deg"]
        need, found = Need.DESIGN_VALUES, []
        for label, factor, limit, band, part, depth, slope in rows[columns].to_numpy().tolist():
            remedy = f"Give its {_lacking(depth, slope)}." if band == Band.NOT_ASSESSED else ""
            found.append(Check(need.value, label, factor, limit, Band(band), part, need, remedy))
        return tuple(found)

    def layers(self) -> Mapping[str, GisLayer]:
        """The located probes and elements."""
        rows = self.located
        parts = {"probes": rows[rows["group"] == "probes"], "infrastructure": rows[rows["group"] != "probes"]}
        return {name: GisLayer.of_points(part[_COLUMNS]) for name, part in parts.items() if len(part)}

    def reservations(self) -> Iterator[Reservation]:
        """An analysis that could not be made, a base that was not found, and a margin that is lower than usual."""
        if not self.settings.analysis.eurocode and (limit := min(self.limits.values())) < USUAL_LIMIT:
            yield Reservation("low-limit", values={"limit": f"{limit:g}"})
        if self.settings.analysis.eurocode and cases.is_lightly_factored(self.settings.analysis):
            yield Reservation("low-partial-factors")
        for analysis, labels in self.unanalysed.items():
            if labels:
                everywhere = len(labels) == len(self.assessed)
                yield Reservation(f"no-{analysis}-analysis", () if everywhere else tuple(labels))
        yield from Reservation.at(self.bounded, "base-not-reached")

    def recommendations(self) -> Iterator[Recommendation]:
        """For the locations that fall short or lack data."""
        own = self.locations[~self.locations["from_ground"]].sort_values("critical", kind="stable")
        for band, name, priority in (
            (Band.UNSTABLE, "keep-off-unstable", Priority.DESIGN),
            (Band.MARGINAL, "investigate-marginal", Priority.INVESTIGATION),
            (Band.NOT_ASSESSED, "measure-missing", Priority.INVESTIGATION),
        ):
            yield from Recommendation.at(own["label"][own["band"] == band], name, priority)
        yield from Recommendation.at(self.bounded, "find-base", Priority.INVESTIGATION)
        for analysis, labels in self.unanalysed.items():
            yield from Recommendation.at(labels, "establish-strength", Priority.INVESTIGATION, analysis=analysis)
        surcharge = self.settings.analysis.surcharge_kpa
        yield from Recommendation.when(len(self.assessed), "limit-load", Priority.PRECAUTION, load_kpa=surcharge)


def _lacking(depth: float, slope: float) -> str:
    """What a location that is not assessed has no value for. A missing value is NaN, which fails both tests."""
    if depth > 0:
        return "slope"
    return "depth" if slope >= 0 else "depth and slope"


def assess(work: Work) -> Stability:
    """Work out the four factors, the band and the strength needed at each location."""
    analysis = work.site.settings.analysis
    rows = gather(work).rename(columns={"peat_depth_m_lower_bound": "depth_lower_bound"})
    ground = SoilValues.of_rows(rows)
    depth, slope = rows["peat_depth_m"].to_numpy(float), rows["slope_deg"].to_numpy(float)
    found = cases.factors(analysis, ground, depth, slope)
    governing = cases.governing(found)
    critical, limit = cases.critical(analysis, found)
    no_peat = (depth == 0) & ~rows["depth_lower_bound"].to_numpy(bool)
    rows = rows.assign(
        **found,
        governing=governing,
        governing_case=np.select([found[case] == governing for case in CASES], list(CASES), ""),
        critical=critical,
        limit=limit,
        band=np.where(no_peat, Band.NO_PEAT.value, bands(critical, limit)),
        cu_at_limit_kpa=cases.required_cu(analysis, analysis.undrained_limit, ground, depth, slope),
        cu_at_failure_kpa=cases.required_cu(analysis, FAILURE, ground, depth, slope),
    )
    # ``from_ground`` marks an element whose check would only repeat that of the ground under it, as a gap in both does.
    # A typed depth that cannot be checked is a gap of its own if the ground has none, as where probes found no peat.
    layout = work.of(Layout)
    surveyed = rows["id"].isin([part.id for part in layout.parts if layout.rests_on_ground(part)])
    complete = rows["id"].isin([name for name, footing in layout.footings.items() if footing.gaps.empty])
    own_gap = complete & rows["depth_source"].isin(["typed", "judged"])
    repeats = rows["from_ground"] | ((rows["band"] == Band.NOT_ASSESSED) & ~own_gap)
    rows["from_ground"] = surveyed & (rows["group"] != "probes") & repeats
    # A copy stores the columns of one type together, which halves the cost of every later choice of rows.
    stability = Stability(work.site.settings, rows.copy())
    location_findings.report(stability.locations, stability.buoyant, work)
    return stability
