"""Gives each row of a table the parameters of its soil."""

import pandas as pd

from peatdocs.assessment.infinite_slope.cases import SOIL
from peatdocs.inputs.settings import Settings

OF_SOIL = ["material", "own_cu", *SOIL]
"""The columns that a row takes from another, when it takes that one's soil."""


def with_parameters(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The rows with their material's name and parameters. A row's own ``cu_kpa`` wins.

    ``names_soil`` marks a row that gives either, so that its soil is more than the site's default.
    """
    material = rows["material"].where(rows["material"] != "", settings.default_material)
    values = {
        key: material.map({name: getattr(soil, key) for name, soil in settings.materials.items()}).astype(float)
        for key in SOIL
    }
    values["cu_kpa"] = rows["cu_kpa"].fillna(values["cu_kpa"])
    own_cu = rows["cu_kpa"].notna()
    return rows.assign(material=material, own_cu=own_cu, names_soil=own_cu | (rows["material"] != ""), **values)
