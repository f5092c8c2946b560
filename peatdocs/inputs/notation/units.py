"""The units that a value may be written in, and its size in the unit that is wanted."""

import math
from functools import cache
from typing import Any

from peatdocs import packaged
from peatdocs.inputs.wording import squashed


@cache
def _quantity(unit: str) -> dict[str, Any]:
    return next((units for units in packaged.load("units.yml").values() if unit in units), {unit: {"size": 1}})


@cache
def _spellings(unit: str) -> dict[str, str]:
    quantity = _quantity(unit)
    return {squashed(word): name for name, entry in quantity.items() for word in (name, *entry.get("spellings", ()))}


def like(unit: str) -> list[str]:
    """The units that can be converted to this one."""
    return list(_quantity(unit))


def identify(text: str, wanted: str) -> str | None:
    """The symbol of a unit as someone spelt it, if it can be converted to the one wanted."""
    return _spellings(wanted).get(squashed(text)) if wanted else None


def convert(value: float, unit: str, wanted: str) -> float:
    """A value in the unit wanted. A slope in per cent becomes degrees.

    The result is rounded to 14 figures, so that 184 cm gives exactly the same float as 1.84 m does.
    """
    if unit == wanted or not math.isfinite(value):
        return value
    sizes = _quantity(wanted)
    value *= sizes[unit]["size"] / sizes[wanted]["size"]
    return math.degrees(math.atan(value)) if unit == "%" else float(f"{value:.14g}")


def convert_step(step: float, value: float, unit: str, wanted: str) -> float:
    """The size of a value's last digit, in the unit wanted."""
    if unit == "%" and wanted != "%":
        return convert(value + step / 2, unit, wanted) - convert(value - step / 2, unit, wanted)
    return convert(step, unit, wanted)
