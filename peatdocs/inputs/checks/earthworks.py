"""Checks on the rows of cuts, floating roads, spoil and bunds that need more than one cell, or ``site.yml``."""

from collections.abc import Mapping

import pandas as pd

from peatdocs.findings import Findings
from peatdocs.formats import number
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.wording import quoted


def check(settings: Settings, tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    """Record an error for each row that cannot be analysed as it stands."""
    if (cuts := tables.get("cuts")) is not None:
        _check_soil(cuts, settings, findings)
        flat = cuts[cuts["face_angle_deg"] <= cuts["ground_slope_deg"]]
        report_rows(findings, flat, "impossible-value", "face_angle_deg", _flat_face)
    if (roads := tables.get("floating_roads")) is not None:
        _check_soil(roads[roads["peat_depth_m"] != 0], settings, findings)
        thick = roads[roads["crust_m"] > roads["peat_depth_m"]]
        report_rows(findings, thick, "impossible-value", "crust_m", _thick_crust)
        strength = roads["cu_kpa"].fillna(_property(roads, settings, "cu_kpa"))
        fault = ("The crust is weaker than the peat under it.", "Give the lower strength as cu_kpa, with no crust.")
        report_rows(findings, roads[roads["crust_cu_kpa"] < strength], "impossible-value", "crust_cu_kpa", fault)
    if (spoil := tables.get("spoil")) is not None:
        _check_soil(spoil[spoil["kind"] == "floating"], settings, findings)
    if (bunds := tables.get("bunds")) is not None:
        _check_bunds(bunds, settings, findings)


def _check_bunds(bunds: pd.DataFrame, settings: Settings, findings: Findings) -> None:
    unusable = [
        name
        for name, each in settings.materials.items()
        if not (each.unit_weight_kn_m3 and (each.cu_kpa or each.cohesion_kpa or each.friction_angle_deg))
    ]
    fault = ("This material lacks a weight or a strength.", "Give it both in site.yml.")
    for column in ("fill_material", "spoil_material"):
        report_rows(findings, bunds[bunds[column].isin(unusable)], "missing-strength", column, fault)


def _property(rows: pd.DataFrame, settings: Settings, key: str) -> "pd.Series[float]":
    """The value of one key, such as ``cu_kpa``, in each row's material. It is NaN where there is none."""
    values = {name: getattr(material, key) for name, material in settings.materials.items()}
    return rows["material"].map({**values, "": values[settings.default_material]}).astype(float)


def _check_soil(rows: pd.DataFrame, settings: Settings, findings: Findings) -> None:
    def name(row: Row) -> str:
        return quoted(row["material"] or settings.default_material)

    def no_strength(row: Row) -> Fault:
        return f"This check is undrained, and the material {name(row)} has no cu_kpa.", "Give one here or in site.yml."

    def no_weight(row: Row) -> Fault:
        return f"The material {name(row)} has no weight.", "Give its unit_weight_kn_m3 in site.yml."

    weight = _property(rows, settings, "unit_weight_kn_m3")
    weak = weight.notna() & rows["cu_kpa"].isna() & _property(rows, settings, "cu_kpa").isna()
    report_rows(findings, rows[weak], "missing-strength", "cu_kpa", no_strength)
    report_rows(findings, rows[weight == 0], "missing-strength", "material", no_weight)


def _flat_face(row: Row) -> Fault:
    face, ground = number(row["face_angle_deg"]), number(row["ground_slope_deg"])
    return f"A face at {face}° never meets ground that rises at {ground}°.", "Give a face steeper than the ground."


def _thick_crust(row: Row) -> Fault:
    crust, depth = number(row["crust_m"]), number(row["peat_depth_m"])
    return f"A crust of {crust} m is thicker than the peat, {depth} m.", "The crust is part of the depth. Check both."
