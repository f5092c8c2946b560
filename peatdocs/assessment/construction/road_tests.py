"""Tests of floating roads: deflection under a truck, and proof loading for a crane."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.results import Work
from peatdocs.calc import proof_load
from peatdocs.formats import number
from peatdocs.inputs.field_data.row_findings import places
from peatdocs.inputs.schemes.base import find
from peatdocs.inputs.schemes.deflection import DeflectionScheme
from peatdocs.inputs.settings.control import ProofLoad

DEFLECTION_COLUMNS = ["road", "chainage_m", "date", "deflection_mm", "class", "latest"]
_EXCESSES = ("under_designed", "overloaded")


@dataclass(frozen=True)
class Deflections:
    """Every test and its ``class``. Where a place was tested again, only the last test is ``latest``."""

    scheme: DeflectionScheme
    tests: pd.DataFrame

    @property
    def latest(self) -> pd.DataFrame:
        """The test that counts at each place."""
        return self.tests[self.tests["latest"]]

    @property
    def to_repair(self) -> pd.DataFrame:
        """The places whose class calls for remedial work."""
        return self.latest[self.latest["needs_repair"]]

    @property
    def roads(self) -> list[dict[str, Any]]:
        """Each road's greatest deflection, and ``count_N``, its number of places in class N, from 1."""
        return [
            {"road": road, "greatest_mm": tests["deflection_mm"].max()}
            | {f"count_{n}": int((tests["class"] == one.name).sum()) for n, one in enumerate(self.scheme.classes, 1)}
            for road, tests in self.latest.groupby("road", sort=False)
        ]

    def recommendations(self) -> Iterator[Recommendation]:
        """For the places that need repair."""
        poor = self.to_repair
        yield from Recommendation.at(poor["label"], "repair-roads", Priority.URGENT, near=poor["road"])


@dataclass(frozen=True)
class Proof:
    """The steps of the proof load, and how it compares with the design of the floating roads."""

    crane: ProofLoad
    mass_t: float
    wheelbase_m: float
    working_kpa: float
    steps: pd.DataFrame
    roads: pd.DataFrame
    """The floating roads that were analysed, with ``under_designed`` where the crane is heavier than the design live
    load, and ``overloaded`` where the last step is heavier than the greatest live load that passes."""

    def recommendations(self) -> Iterator[Recommendation]:
        """For the test, and for the roads that the crane or the test would overload."""
        light, overloaded = (self.names(self.roads[self.roads[key].astype(bool)]) for key in _EXCESSES)
        yield from Recommendation.at(light, "keep-crane-off", Priority.PRECAUTION, load_kpa=self.working_kpa)
        yield Recommendation("proof-load", Priority.PRECAUTION, tuple(overloaded), near=tuple(self.names(self.roads)))

    @staticmethod
    def names(rows: pd.DataFrame) -> list[str]:
        """The roads that some rows are about, each once."""
        return FloatingRoads.names(rows)


def deflections(work: Work) -> Deflections | None:
    """Put each test in its class."""
    if (rows := work.site.tables.get("deflections")) is None:
        return None
    scheme = work.site.schemes.get(DeflectionScheme)
    tests = rows.assign(order=pd.factorize(rows["road"])[0]).sort_values(["order", "chainage_m", "date"])
    classes = [find(scheme.classes, deflection) for deflection in tests["deflection_mm"]]
    tests["class"] = [one.name for one in classes]
    tests["colour"] = [one.colour for one in classes]
    tests["needs_repair"] = [one.needs_repair for one in classes]
    tests["latest"] = ~tests.duplicated(["road", "chainage_m"], keep="last")
    tests["label"] = tests["road"] + " at " + tests["chainage_m"].map(number) + " m"
    return Deflections(scheme, tests)


def proof(work: Work) -> Proof | None:
    """Work out the steps of the proof load, up to the crane's weight or a multiple of it."""
    if (crane := work.site.settings.proof_load) is None:
        return None
    mass, wheelbase = sum(crane.axle_loads_t), sum(crane.axle_spacings_m)
    working = float(proof_load.mean_pressure(mass=mass, length=wheelbase, width=crane.width_m))
    shares = proof_load.steps(count=crane.steps, factor=crane.factor)
    steps = pd.DataFrame(
        {
            "step": range(1, len(shares) + 1),
            "share": shares,
            "mass_t": shares * mass,
            "weight_kn": shares * mass * proof_load.GRAVITY,
            "heaviest_axle_t": shares * max(crane.axle_loads_t),
            "pressure_kpa": shares * working,
        }
    )
    return Proof(crane, mass, wheelbase, working, steps, _against_design(working, working * crane.factor, work))


def _against_design(working: float, greatest: float, work: Work) -> pd.DataFrame:
    """The floating roads, marked where the crane or the test would overload them.

    ``working`` is the crane's mean pressure, and ``greatest`` that of the test's last step, in kPa.
    """
    if (floating := work.find(FloatingRoads)) is None:
        return pd.DataFrame(columns=["id", "part", "mapped", *_EXCESSES]).astype({"mapped": bool})
    roads: pd.DataFrame = floating.roads.dropna(subset="governing")
    roads = roads.assign(
        under_designed=roads["live_load_kpa"] < working,
        # Negated, so that a road with no greatest live load (NaN) counts as overloaded.
        overloaded=~(roads["max_live_load_kpa"] >= greatest),
    )
    remedy = "Raise the live load, or check the width that proof_load spreads the crane over."
    for road, place in places(roads[roads["under_designed"]], "live_load_kpa", remedy):
        work.findings.warning(
            "crane-over-design",
            f"The crane's mean pressure is {number(working, 1)} kPa, and {road['id']} is designed for a live load of"
            f" {number(road['live_load_kpa'])} kPa.",
            **place,
        )
    return roads
