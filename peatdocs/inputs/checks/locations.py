"""Checks between ``site.yml``, the schemes and the tables of locations, once each has been read by itself."""

from collections.abc import Mapping

import pandas as pd

from peatdocs.findings import Findings
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.schemes import Schemes
from peatdocs.inputs.schemes.register import RegisterScheme
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.yamlfile import YamlFile


def check(
    site_yml: YamlFile,
    settings: Settings,
    schemes: Schemes,
    tables: Mapping[str, pd.DataFrame],
    findings: Findings,
) -> None:
    """Record an error for everything that one input needs of another and does not get."""
    located = [tables[name] for name in ("infrastructure", "probes") if name in tables]
    _check_strengths(site_yml, settings, located, findings)
    if "risk" in tables and not schemes.refused(RegisterScheme):
        _check_scores(tables["risk"], schemes.get(RegisterScheme), findings)


def _check_strengths(site_yml: YamlFile, settings: Settings, tables: list[pd.DataFrame], findings: Findings) -> None:
    """Check that each material that a location uses has a weight, and a strength unless the row gives its own."""
    for name, material in settings.materials.items():
        names = (name, "") if name == settings.default_material else (name,)
        users = [table[table["material"].isin(names)] for table in tables]
        if material.unit_weight_kn_m3 == 0 and any(len(rows) for rows in users):
            message = f"The material '{name}' has no weight, which only a cross-section may use."
            findings.error(
                "missing-strength", message, **site_yml.place("materials", name, remedy="Give its unit_weight_kn_m3.")
            )
        if material.cu_kpa is not None or material.drained:
            continue
        for rows in users:
            lacking = rows[rows["cu_kpa"].isna() & (rows["peat_depth_m"] != 0)]
            if len(lacking):
                first = lacking.iloc[0]
                remedy = "Give it cu_kpa, or cohesion_kpa with friction_angle_deg, or give each row its own cu_kpa."
                findings.error(
                    "missing-strength",
                    f"The material '{name}' has no strength, and {first['file']}, line {first['line']}, needs one.",
                    **site_yml.place("materials", name, remedy=remedy),
                )


def _check_scores(risk: pd.DataFrame, scheme: RegisterScheme, findings: Findings) -> None:
    last = len(scheme.factors)

    def fault(row: Row) -> Fault:
        if row["factor"] == 1:
            return "Factor 1 is computed from the factor of safety.", "Remove this row."
        return f"There is no factor {row['factor']:g}.", f"Use a factor from 2 to {last}."

    unknown = risk[risk["factor"].notna() & ~risk["factor"].between(2, last)]
    report_rows(findings, unknown, "unknown-factor", "factor", fault)
