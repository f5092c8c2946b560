"""Pieces of formula that several sheets share. Each takes addresses or names, and uses no function after Excel 2007."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from peatdocs.calc.bands import BANDS, Band
from peatdocs.formats import NONE
from peatdocs.publish.office.workbook.cells import INFINITE

DASH, INFINITY = f'"{NONE}"', f'"{INFINITE}"'
"""What stands for a missing and for an infinite number. Text counts as greater than any number."""
PARAMETERS_CHANGED, PROBES_CHANGED, INPUTS_CHANGED = (
    f'{name}_changed="yes"' for name in ("parameters", "probes", "inputs")
)
PER_BAND = 1000
"""The step in :func:`order` from one band to the next."""
_RANKED = (*BANDS, NONE)
_BANDS = "{" + ",".join(f'"{name}"' for name in _RANKED) + "}"


def known(cells: str, formula: str) -> str:
    """The formula if all the ``cells``, such as ``A1,B1``, hold numbers, and otherwise a dash."""
    return f"IF(COUNT({cells})={cells.count(',') + 1},{formula},{DASH})"


def shear(slope: str) -> str:
    """sin β cos β."""
    return f"IF(ISNUMBER({slope}),SIN(RADIANS({slope}))*COS(RADIANS({slope})),{DASH})"


def lowest(cells: str) -> str:
    """The lowest factor in a range, which is infinite only if none is finite."""
    return f"IF(COUNT({cells})>0,MIN({cells}),IF(COUNTIF({cells},{INFINITY})>0,{INFINITY},{DASH}))"


def band(factor: str, limit: str) -> str:
    """The band of one factor."""
    passing = f'IF({factor}<{limit},"{Band.MARGINAL}","{Band.ACCEPTABLE}")'
    return f'IF({factor}={DASH},"{Band.NOT_ASSESSED}",IF({factor}<1,"{Band.UNSTABLE}",{passing}))'


def unless_bare(band: str, depth: str) -> str:
    """The band, or "no peat" if the depth is given as zero."""
    return f'IF(AND(ISNUMBER({depth}),{depth}=0),"{Band.NO_PEAT}",{band})'


def is_short(band: str) -> str:
    """Whether a band falls short."""
    return f'OR({band}="{Band.UNSTABLE}",{band}="{Band.MARGINAL}")'


def worst(*bands: str) -> str:
    """The worst of some bands."""
    return f"INDEX({_BANDS},MIN({','.join(f'MATCH({band},{_BANDS},0)' for band in bands)}))"


def unless_stale(band: str, stale: str) -> str:
    """The band, unless the cell ``stale`` says yes. What is out of date can show a shortfall, but never a pass."""
    return f'IF({stale}="yes",{worst(band, quoted(Band.NOT_ASSESSED))},{band})'


def order(band: str, factor: str, limit: str) -> str:
    """A number to sort checks by, which is lowest for the one that governs.

    Its thousands give the band, worst first. The rest is the factor over its limit, up to 997, or else 998 for an
    infinite factor and 999 for a missing one.
    """
    margin = f"IF(ISNUMBER({factor}),MIN(ROUND({factor}/{limit},9),997),IF({factor}={INFINITY},998,999))"
    return f"MATCH({band},{_BANDS},0)*{PER_BAND}+{margin}"


def order_of(band: str, factor: float, limit: float) -> float:
    """The number that the formula from :func:`order` comes to."""
    if math.isnan(factor):
        margin = 999.0
    elif math.isinf(factor):
        margin = 998.0
    else:
        margin = min(round(factor / limit, 9), 997)
    return (_RANKED.index(band) + 1) * PER_BAND + margin


def of_first(cells: str, orders: str) -> str:
    """The one of the ``cells`` that is in the row of the governing check, which has the lowest of the ``orders``."""
    return f"INDEX({cells},MATCH(MIN({orders}),{orders},0))"


def differs(reported: Mapping[str, float]) -> str:
    """The test of whether any of some cells no longer has the value that the report was built with.

    The difference is rounded to eight decimals, so that a spreadsheet's own rounding is not taken for a change.
    """
    tests = [
        f"ROUND(N({cell})-{round(float(value), 10)!r},8)<>0" if math.isfinite(value) else f"ISNUMBER({cell})"
        for cell, value in reported.items()
    ]
    return f"OR({','.join(tests)})"


def changed(row: Mapping[Any, Any], inputs: Iterable[str], linked: Mapping[str, str]) -> str:
    """Whether any of a row's inputs has been changed, or typed over if it is ``linked`` to another cell."""
    typed = differs({f"[{key}]": row[key] for key in inputs if key not in linked})
    return f"OR({','.join([typed, *typed_over(linked)])})"


def typed_over(linked: Mapping[str, str]) -> list[str]:
    """For each column that has a formula in ``linked``, the test of whether its cell now holds something else."""
    return [f"[{key}]<>{formula}" for key, formula in linked.items()]


def yes_if(*conditions: str) -> str:
    """``yes`` if any of the conditions holds, or else ``no``."""
    condition = conditions[0] if len(conditions) == 1 else f"OR({','.join(conditions)})"
    return f'IF({condition},"yes","no")'


def quoted(words: str) -> str:
    """Words as a formula writes them, in quotation marks. It is for the program's own words, not a user's."""
    return '"' + words.replace('"', '""') + '"'
