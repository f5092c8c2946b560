"""Columns of results, as the words of a popup or a label."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.risk.register import Register
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array


def written(values: Iterable[Any], write: Callable[[Any], str] = str) -> list[str]:
    """Each value in words, and nothing where there is none."""
    once = cache(write)
    column = pd.Series(values)
    return ["" if gap else once(value) for value, gap in zip(column.tolist(), column.isna().tolist(), strict=True)]


def measured(values: Iterable[Any], unit: str = "", decimals: int | None = None) -> list[str]:
    """Each number with its unit, which starts with its space if it takes one."""
    return written(values, lambda value: formats.number(value, decimals, thousands=True) + unit)


def coordinates(places: Array) -> dict[str, list[str]]:
    """The easting and the northing of each place, to the metre."""
    eastings, northings = np.floor(places + 0.5).astype(int).astype(str).T.tolist()
    return {"Easting": eastings, "Northing": northings}


def factors(values: Iterable[Any], assessment: Assessment) -> list[str]:
    """Each factor, never rounded over a limit."""
    analysis = assessment.site.settings.analysis
    limits = analysis.limit, analysis.undrained_limit
    return written(values, lambda value: formats.factor(value, *limits))


def bounded(sign: str, texts: Iterable[str], where: Iterable[Any]) -> list[str]:
    """The texts, with ≤ or ≥ before those that are only a bound."""
    return [f"{sign} {text}" if bound and text else text for text, bound in zip(texts, where, strict=True)]


def register_links(ids: Iterable[str], assessment: Assessment) -> list[str]:
    """The address of each element's risk register, or nothing where it has none."""
    register = assessment.find(Register)
    listed = set(register.elements["id"]) if register else set()
    return [f"../registers.html#register-{formats.anchor(name)}" if name in listed else "" for name in ids]


def factor_name(assessment: Assessment) -> str:
    """The factor's name, to start a title."""
    return assessment.site.settings.analysis.factor_name.capitalize()


def shortened(name: str, most: int = 36) -> str:
    """A name on one line, with its middle left out if it is too long for a label."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 11]}…{name[-10:]}"
