"""The strata of an AGS file, and what each is made of."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from peatdocs.findings import Severity
from peatdocs.inputs.ags import soils
from peatdocs.inputs.ags.fields import AgsFields
from peatdocs.inputs.field_data.row_findings import report_rows
from peatdocs.inputs.tables.columns import InputColumn, Kind
from peatdocs.inputs.tables.common import ID
from peatdocs.inputs.tables.ground import STRATA
from peatdocs.inputs.wording import quoted

_COLUMNS = {
    "LOCA_ID": ID,
    "GEOL_TOP": replace(STRATA.column("top_m"), filled=False),
    "GEOL_BASE": replace(STRATA.column("base_m"), filled=False, precision=True),
    "GEOL_DESC": STRATA.column("description"),
    "GEOL_LEG": InputColumn("legend", Kind.TEXT, ""),
    "GEOL_GEOL": InputColumn("formation", Kind.TEXT, ""),
    "GEOL_REM": InputColumn("remark", Kind.TEXT, ""),
}
_DETAILS = {
    "DETL": ("DETL_DESC", ("DETL_BASE", "DETL_TOP")),
    "DLOG": ("DLOG_DESC", ("DLOG_BASE", "DLOG_TOP")),
    "DREM": ("DREM_REM", ("DREM_BASE", "DREM_TOP", "DREM_DPTH")),
    "GEOL": ("GEOL_REM", ("GEOL_BASE", "GEOL_TOP")),
    # A sample of the peat may run on into the soil below it, so only its top tells.
    "SAMP": ("SAMP_DESC", ("SAMP_TOP",)),
}
"""The groups with other words on the ground. Each has the heading of those words, and those that may give a depth."""
_LOGS = ("DETL", "DLOG")
"""Those of them that are logs: the logger's details, and the driller's own."""
_STANDARD_PEAT = re.compile(r"60[1-9]|61[0-4]|pt")
"""The legend codes that are taken for peat, in a file that does not define them."""
_SOD_M = 0.5
"""Turf or peaty topsoil that is thicker than this may be peat, and gets a warning."""
_PEATY_TOPSOIL = re.compile(r"\bpeaty (?:\w+ ){0,2}top ?soil\b", re.IGNORECASE)
_SAMPLE_DEPTHS = ("SPEC_DPTH", "SAMP_TOP", "DETL_TOP")
_DEPTH = re.compile(r"\s*(\d+(?:[.,]\d*)?|[.,]\d+) ?m?\s*")
_VON_POST = re.compile(r"von[ -]?post", re.IGNORECASE)


def read_strata(fields: AgsFields, final_depths: "pd.Series[float]") -> pd.DataFrame:
    """The strata, from the top of each hole down, with their ``material`` and ``von_post``."""
    strata = fields.take(("GEOL",), _COLUMNS, vital=_COLUMNS, key=("id", "top_m", "base_m"))
    strata = _with_tops(strata[strata["id"] != ""], fields)
    hole = pd.factorize(strata["id"])[0]
    strata = strata.iloc[np.lexsort((strata["base_m"], strata["top_m"], hole))].reset_index(drop=True)
    _fill_bases(strata, final_depths, fields)
    _name_materials(strata, fields)
    peat = strata[strata["material"] == soils.PEAT]
    strata["von_post"] = (peat["description"] + " " + peat["remark"]).map(soils.von_post).astype(float)
    _add_laboratory_values(strata, fields)
    _report_details(strata, fields)
    return strata


def in_peat(tests: pd.DataFrame, strata: pd.DataFrame) -> "pd.Series[float]":
    """The index of the peat stratum that each test lies in or on the edge of, or NaN."""
    peat = strata[strata["material"] == soils.PEAT].sort_values("top_m").rename_axis("stratum").reset_index()
    ordered = tests[["id", "depth_m"]].dropna().sort_values("depth_m")
    layers = peat[["id", "top_m", "base_m", "stratum"]]
    found = pd.merge_asof(ordered, layers, left_on="depth_m", right_on="top_m", by="id").set_axis(ordered.index)
    return found["stratum"].where(found["depth_m"] <= found["base_m"]).reindex(tests.index).astype(float)


def _with_tops(strata: pd.DataFrame, fields: AgsFields) -> pd.DataFrame:
    """The strata, each with a top. One that gives only a base starts at the base above it.

    A row with no depths at all is left out with a warning, or is an error if it speaks of peat.
    """
    findings = fields.source.findings
    if strata["top_m"].notna().all() or not fields.sound:
        return strata[strata["top_m"].notna()]
    strata = strata.sort_values("base_m", kind="stable")
    topless, baseless = strata["top_m"].isna(), strata["base_m"].isna()
    fault = ("The stratum has no top, so it is taken up to the one above, or to the surface.", "Check the log.")
    report_rows(findings, strata[topless & ~baseless], "missing-value", "GEOL_TOP", fault, Severity.WARNING)
    loose = strata[topless & baseless]
    of_peat = loose["description"].str.contains("peat", case=False) | loose["legend"].str.fullmatch(_STANDARD_PEAT)
    report_rows(findings, loose[of_peat], "missing-value", "GEOL_TOP", ("The peat has no depths.", "Fill them in."))
    fault = ("The row has no depths, so it is left out.", "Check the log.")
    report_rows(findings, loose[~of_peat], "skipped-row", "GEOL_TOP", fault, Severity.WARNING)
    above = strata.groupby("id")["base_m"].shift(fill_value=0.0)
    return strata.assign(top_m=strata["top_m"].fillna(above)).drop(loose.index).sort_index()


def _fill_bases(strata: pd.DataFrame, final_depths: "pd.Series[float]", fields: AgsFields) -> None:
    """Give each stratum that lacks a base the top of the next, or else the hole's final depth, with a warning."""
    missing = strata["base_m"].isna()
    below = strata.groupby("id")["top_m"].shift(-1).fillna(strata["id"].map(final_depths).astype(float))
    strata["base_m"] = strata["base_m"].fillna(below.clip(lower=strata["top_m"])).fillna(strata["top_m"])
    fault = (
        "The stratum has no base, so it is taken down to the next one, or to the end of the hole.",
        "Check the log.",
    )
    report_rows(fields.source.findings, strata[missing], "missing-value", "GEOL_BASE", fault, Severity.WARNING)


def _name_materials(strata: pd.DataFrame, fields: AgsFields) -> None:
    """Set each stratum's ``material`` from its description, or else its legend. Either is enough to make it peat."""
    meanings = fields.abbreviations("GEOL_LEG")
    by_legend = (
        strata["legend"].map({code: _legend(code, meanings) for code in strata["legend"].unique()}).astype("str")
    )
    # Other codes in the 600s are in no standard list, so they are a guess that any description outranks.
    guessed = strata["legend"].str.fullmatch(r"6\d\d") & ~strata["legend"].isin(meanings)
    by_legend = by_legend.mask(guessed & (strata["description"] == ""), soils.PEAT)
    described = strata["description"].map(soils.principal).astype("str")
    legend_only = (by_legend == soils.PEAT) & (described != soils.PEAT)
    strata["material"] = described.mask(legend_only | (described == ""), by_legend)
    formations = fields.abbreviations("GEOL_GEOL")
    of_peat = [code for code in strata["formation"].unique() if _meant(code, formations) == soils.PEAT]
    strata.loc[(strata["material"] == "") & strata["formation"].isin(of_peat), "material"] = soils.PEAT
    _report_doubts(strata.assign(described=described.where(legend_only, "")), fields)
    unworded = strata["legend"].str.casefold().map(meanings).astype("str").fillna("").replace("", "No description.")
    strata["description"] = strata["description"].mask(strata["description"] == "", unworded)


def _report_doubts(strata: pd.DataFrame, fields: AgsFields) -> None:
    """Report strata that are peat only by their legend, and strata that may be peat and are not taken as it.

    For the first kind, the column ``described`` has the soil that the description names.
    """
    findings = fields.source.findings
    report_rows(
        findings,
        strata[strata["described"] != ""],
        "doubtful-peat",
        "GEOL_LEG",
        lambda row: (f"It is described as {row['described']}, but its legend is peat, so it is taken as peat.", ""),
        Severity.NOTE,
    )
    others = strata[strata["material"] != soils.PEAT]
    # Turf is an Irish word for peat, and no sod or topsoil is as thick as a bog.
    peaty = (others["material"] == "topsoil") & others["description"].str.contains(_PEATY_TOPSOIL)
    too_thick = (peaty | (others["material"] == "turf")) & ((others["base_m"] - others["top_m"]).round(3) > _SOD_M)
    report_rows(
        findings,
        others[others["description"].map(soils.mentions_peat).astype(bool) | too_thick],
        "doubtful-peat",
        "GEOL_DESC",
        lambda row: (f"{quoted(row['description'])} is not taken as peat.", "If it is peat, give it the legend 601."),
        Severity.WARNING,
    )


def _legend(code: str, meanings: dict[str, str]) -> str:
    """What a legend stands for. The standard list is used only for a code that the file does not define."""
    codes = [code.casefold()] if code.casefold() in meanings else [one.strip() for one in code.casefold().split("+")]
    names = [
        soils.PEAT if one not in meanings and _STANDARD_PEAT.fullmatch(one) else _meant(one, meanings) for one in codes
    ]
    return soils.PEAT if soils.PEAT in names else names[0]


def _meant(code: str, meanings: dict[str, str]) -> str:
    return soils.principal(meanings.get(code.casefold(), code))


def _report_details(strata: pd.DataFrame, fields: AgsFields) -> None:
    """Warn of peat that only a detail, a remark or a sample speaks of, and that lies deeper than any in the strata.

    Remarks and samples are passed over in a hole with no strata, such as a probe, since they contradict nothing.
    """
    deepest = strata[strata["material"] == soils.PEAT].groupby("id")["base_m"].max().to_dict()
    logged = set(strata["id"])
    for group in (group for group in fields.groups if group.name in _DETAILS):
        words, depths = _DETAILS[group.name]
        found, headings = [], group.headings
        for row, line in zip(group.rows, group.lines, strict=True) if words in headings else ():
            values = dict(zip(headings, row, strict=True))
            hole, text = values.get("LOCA_ID", ""), values[words]
            if not soils.notes_peat(text) or (hole not in logged and group.name not in _LOGS):
                continue
            if hole not in deepest or _depth(values, depths) > deepest[hole]:
                found.append((hole, line, text))
        report_rows(
            fields.source.findings,
            pd.DataFrame(found, columns=["id", "line", "text"]).assign(file=fields.source.file),
            "doubtful-peat",
            words,
            lambda row: (
                f"{quoted(row['text'])} is below any peat in the strata, and is not counted.",
                "Check the log.",
            ),
            Severity.WARNING,
        )


def _depth(values: dict[str, str], headings: tuple[str, ...]) -> float:
    """The first depth that a row gives under these headings, or NaN."""
    given = (_DEPTH.fullmatch(values.get(key, "")) for key in headings)
    return next((float(depth[1].replace(",", ".")) for depth in given if depth), np.nan)


def _add_laboratory_values(strata: pd.DataFrame, fields: AgsFields) -> None:
    """Fill in a peat stratum's missing ``von_post`` from its samples, taking the most decomposed.

    A laboratory may give that value in any text of any of its groups.
    """
    found = []
    for group in fields.groups:
        headings = group.headings
        for row in group.rows if "LOCA_ID" in headings else ():
            if named := _VON_POST.search(text := " ".join(row)):
                values = dict(zip(headings, row, strict=True))
                degree = soils.von_post(text[max(named.start() - 10, 0) : named.end() + 40])
                found.append((values["LOCA_ID"], _depth(values, _SAMPLE_DEPTHS), degree))
    samples = pd.DataFrame(found, columns=["id", "depth_m", "von_post"]).dropna()
    if len(samples):
        by_stratum = samples["von_post"].groupby(in_peat(samples, strata)).max()
        added = by_stratum.set_axis(by_stratum.index.astype(int)).reindex(strata.index).where(strata["von_post"].isna())
        strata["von_post"] = strata["von_post"].fillna(added)
        fields.source.converted("von_post", "Taken from the description of a sample", added.count())
