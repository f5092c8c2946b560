"""The depth of peat that each hole of an AGS file proves. Ground that was not logged proves nothing."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from peatdocs.formats import number
from peatdocs.inputs.ags import soils
from peatdocs.inputs.ags.fields import AgsFields
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.reader.cells import NOT_REACHED

_SLACK_M = 0.1
"""A gap in a log that is no thicker than this is taken for rounding, or for the turf."""
_FOUNDED_M = 2.0
"""Under this much mineral soil, the depth of an ordinary trial pit, peat is not looked for. A warning still says so."""
_PEAT_PROBE = re.compile(r"peat[ _-]*(?:depth[ _-]*)?prob(?:e|ing)", re.IGNORECASE)
_STANDARD_PROBE = "ppr"
_COLUMNS = {"peat_depth_m": "float", "peat_depth_m_step": "float", "peat_top_m": "float", "base_reached": "boolean"}


@dataclass(frozen=True)
class _Unlogged:
    """A length of a hole in which no soil or rock is named."""

    top: float
    base: float
    line: int
    mineral_above: float
    """The thickness of natural mineral soil between it and any peat or the surface."""


def peat_in_holes(holes: pd.DataFrame, strata: pd.DataFrame, fields: AgsFields) -> pd.DataFrame:
    """For each hole in turn, the depths to the base and top of its peat, and whether it reached that base."""
    logs: dict[str, list[Row]] = {}
    for stratum in records(strata[["id", "top_m", "base_m", "base_m_step", "material", "line"]]):
        logs.setdefault(stratum["id"], []).append(stratum)
    probed = _are_probes(holes["type"], fields) & holes["depth_m"].notna()
    found, from_log, from_probe = [], 0, 0
    for hole, is_probe in zip(records(holes), probed, strict=True):
        log = logs.get(hole["id"], [])
        if is_probe and not any(stratum["material"] for stratum in log):
            stopped_in_peat = NOT_REACHED.search(f"{hole['ending']} {hole['remark']}")
            found.append((hole["depth_m"], hole["depth_m_step"], 0.0, False if stopped_in_peat else None))
            from_probe += 1
        else:
            found.append(_from_log(hole, log, fields))
            from_log += found[-1][0] > 0
    fields.source.converted("peat_depth_m", "Taken to the base of the deepest peat in the log", from_log)
    fields.source.converted("peat_depth_m", "Taken as the final depth of a peat probe", from_probe)
    return pd.DataFrame(found, holes.index, list(_COLUMNS)).astype(_COLUMNS)


def _are_probes(types: "pd.Series[str]", fields: AgsFields) -> "pd.Series[bool]":
    meanings = fields.abbreviations("LOCA_TYPE")

    def is_probe(code: str) -> bool:
        meaning = meanings.get(code.casefold(), code)
        return meaning.casefold() == _STANDARD_PROBE or bool(_PEAT_PROBE.search(meaning))

    return types.isin([code for code in types.unique() if is_probe(code)])


def _from_log(hole: Row, log: list[Row], fields: AgsFields) -> tuple[float, float, float, bool | None]:
    """What one hole's log shows of its peat, in the order of ``_COLUMNS``.

    That is the depth to the base of the deepest peat, the precision of that depth, the top of the highest peat, and
    whether the base was proved. The depth is NaN if no peat is logged and there could be some in a gap in the log.
    """
    named = [stratum for stratum in log if stratum["material"]]
    peat = [stratum for stratum in named if stratum["material"] == soils.PEAT]
    deepest = max(reversed(peat), key=lambda stratum: stratum["base_m"], default=None)
    beneath = log[log.index(deepest) + 1 :] if deepest else log
    unlogged = next(_unlogged(beneath, deepest["base_m"] if deepest else 0.0, hole), None) if log else None
    in_doubt = unlogged is not None and round(unlogged.mineral_above, 3) < _FOUNDED_M
    if unlogged:
        _report(hole, unlogged, fields, in_doubt=in_doubt, has_peat=bool(peat))
    elif named and not peat and all(soils.is_cover(stratum["material"]) for stratum in named):
        _report_cover(hole, named[-1], fields)
    if deepest:
        reached = not in_doubt and any(stratum["material"] for stratum in beneath)
        return deepest["base_m"], deepest["base_m_step"], peat[0]["top_m"], reached
    return (math.nan, math.nan, 0.0, None) if in_doubt or not named else (0.0, math.nan, 0.0, True)


def _unlogged(strata: list[Row], start: float, hole: Row) -> Iterator[_Unlogged]:
    """Each length below ``start`` that is left out of the log or names no ground, down to the first rock.

    Peat does not lie under rock, so core that is lost there is of no account.
    """
    reach, mineral, line = start, 0.0, 0
    for stratum in strata:
        if not stratum["material"]:
            line = line or stratum["line"]
            continue
        if round(stratum["top_m"] - reach, 3) > _SLACK_M:
            yield _Unlogged(reach, stratum["top_m"], line or stratum["line"], mineral)
        if soils.is_rock(stratum["material"]):
            return
        if not soils.is_cover(stratum["material"]):
            mineral += max(stratum["base_m"] - max(stratum["top_m"], reach), 0)
        reach, line = max(reach, stratum["base_m"]), 0
    # A final depth that is not known is NaN, which max() passes over unless it comes first.
    end = max(reach, hole["depth_m"], *(stratum["base_m"] for stratum in strata))
    if round(end - reach, 3) > _SLACK_M:
        yield _Unlogged(reach, end, line or hole["line"], mineral)


def _report(hole: Row, unlogged: _Unlogged, fields: AgsFields, *, in_doubt: bool, has_peat: bool) -> None:
    where = f"The log of {hole['id']} names no soil or rock from {number(unlogged.top)} to {number(unlogged.base)} m."
    if in_doubt:
        outcome = "The peat may go deeper." if has_peat else "It may be peat, so the depth of peat is not known."
    else:
        outcome = (
            f"That lies beneath {number(round(unlogged.mineral_above, 2))} m of mineral soil, and is not taken as peat."
        )
    source, remedy = fields.source, "Check the driller's record, or probe there."
    place = {"file": source.file, "line": unlogged.line, "column": "GEOL_DESC", "id": hole["id"]}
    source.findings.warning("unlogged-ground", f"{where} {outcome}", remedy=remedy, **place)


def _report_cover(hole: Row, last: Row, fields: AgsFields) -> None:
    """Warn of a hole that ends in topsoil or made ground, and is taken to have no peat.

    Such a pit has often met rock or an obstruction, but fill may just as well lie on peat.
    """
    message = (
        f"{hole['id']} ends in {last['material']} at {number(last['base_m'])} m, and does not show the ground beneath."
        " It is taken to have no peat."
    )
    place = {"file": fields.source.file, "line": last["line"], "column": "GEOL_DESC", "id": hole["id"]}
    fields.source.findings.warning("no-natural-ground", message, remedy="Probe there, or exclude the hole.", **place)
