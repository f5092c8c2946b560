"""The tables that set all the sections of a site side by side. ``schedules`` has those of a single section."""

import math
from collections.abc import Iterable

import pandas as pd

from peatdocs.assessment.sections.schedules import Schedules
from peatdocs.assessment.sections.study import Study
from peatdocs.calc.bands import band

_ROAD_FACTORS = ("limit_equilibrium", "limit_equilibrium_weak", "finite_element", "finite_element_weak")
_SLICE_COLUMNS = {
    "slice": "slice",
    "x": "chainage_m",
    "y": "base_level_m",
    "width": "width_m",
    "base_angle_deg": "base_angle_deg",
    "soil": "material",
    "weight": "weight_kn_m",
    "load": "load_kn_m",
    "pore_pressure": "pore_pressure_kpa",
    "cohesion": "cohesion_kpa",
    "friction_angle_deg": "friction_angle_deg",
    **{name: f"{name}_kn_m" for name in ("effective_normal", "strength", "resisting", "driving")},
}
"""Each field of a slice, with its column in ``section_slices.csv``."""


def factor_table(studies: Iterable[Study]) -> pd.DataFrame:
    """A row for each section and method, with the lowest factor that the method found."""
    return pd.DataFrame(
        {
            "id": study.id,
            "method": method,
            "fos": found.factor,
            "lower_bound": found.lower_bound,
            "limit": study.limit,
            "band": band(found.factor, study.limit).value,
            "surface": found.shape,
            "combination": found.combination,
            "doubts": " ".join(found.doubts),
            "road": study.road,
            "file": study.source.file,
            "loads_on": " ".join(str(index + 1) for index in found.loads_on),
            "fos_drawdown": study.drawdown_by(method),
            "weak_layer": study.weak,
        }
        for study in studies
        for method, found in study.by_method.items()
    )


def road_table(studies: Iterable[Study]) -> pd.DataFrame:
    """A row for each floating road, with its lowest factors without and with the weak layer."""
    rows: dict[str, dict[str, float | str]] = {}
    for study in (study for study in studies if study.road):
        row = rows.setdefault(study.road, {"id": study.road})
        suffix = "_weak" if study.weak else ""
        analyses = {"limit_equilibrium": study.limit_equilibrium, "finite_element": study.finite_elements}
        for name, found in analyses.items():
            row[name + suffix] = found.factor if found else math.nan
    return pd.DataFrame(rows.values(), columns=["id", *_ROAD_FACTORS])


def slice_table(studies: Iterable[Study]) -> pd.DataFrame:
    """A row for each slice of every critical surface."""
    slices = [
        Schedules(study)
        .slices(found)
        .assign(id=study.id, method=found.method, surface=found.shape, combination=found.combination)
        for study in studies
        for found in study.slips
    ]
    if not slices:
        return pd.DataFrame()
    table = pd.concat(slices, ignore_index=True)[["id", "method", "surface", "combination", *_SLICE_COLUMNS]]
    return table.rename(columns=_SLICE_COLUMNS)
