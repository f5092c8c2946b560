"""Gathers a site's tables from its field files and its AGS files, in the site's grid, and checks them together."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from peatdocs.findings import Findings, Severity
from peatdocs.formats import number
from peatdocs.inputs.checks import relations
from peatdocs.inputs.coordinates import conversion, grids
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis.declared import LayerDeclaration
from peatdocs.inputs.gis.sources import find_files
from peatdocs.inputs.reader import files, options, sources
from peatdocs.inputs.reader.sheet import TableFile
from peatdocs.inputs.site import Conversion
from peatdocs.inputs.site_yml import SiteYml
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.typed_headings import TypedHeadings


@dataclass
class Data:
    """The tables that were read, and the names of those that an error kept from being read whole."""

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)
    conversions: list[Conversion] = field(default_factory=list)
    headings: TypedHeadings = field(default_factory=TypedHeadings)


def read_data(
    folder: SiteFolder, site_yml: SiteYml, layers: Mapping[str, LayerDeclaration], findings: Findings
) -> Data:
    """Read every table that the site has. The files of its GIS ``layers`` are left for their own reader."""
    data = Data()
    found = _find(folder, site_yml, layers, data, findings)
    parts: dict[str, list[files.Part]] = {}
    for table, name in found:
        reading = site_yml.reading.reading_of(table, name)
        source = TableFile(name, table, reading, findings, data.conversions, data.headings)
        if table == options.AGS:
            _add_holes(folder, source, parts, data)
        elif (read := files.read_file(TABLES[table], folder, source)) is None:
            data.unread.add(table)
        else:
            parts.setdefault(table, []).extend(read)
    if options.AGS in data.unread:
        data.unread |= {"probes", "trial_pits"}
    # An AGS hole is a row of several tables, and each would say the same of its position.
    placing = Findings()
    for table in (name for name in TABLES if name in parts):
        rows = data.tables[table] = files.join(parts[table], data.conversions)
        if sources.has_positions(TABLES[table]):
            data.conversions += conversion.to_site_grid(rows, site_yml.crs, placing)
        if "peat_top_m" in rows:
            _report_depths(rows, findings)
    # A coordinate that could not be read has its own error, and is not missing as well.
    unread = {(finding.file, finding.line) for finding in findings if finding.severity is Severity.ERROR}
    for finding in dict.fromkeys(placing):
        if finding.code != "half-position" or (finding.file, finding.line) not in unread:
            findings.add(finding)
    data.conversions = list(dict.fromkeys(data.conversions))
    _require_grid(data, site_yml, findings)
    relations.check(data.tables, data.unread, site_yml.materials, findings)
    return data


def _find(
    folder: SiteFolder, site_yml: SiteYml, layers: Mapping[str, LayerDeclaration], data: Data, findings: Findings
) -> list[tuple[str, str]]:
    """The table's name and the file's name, for each file that is to be read. Faults in finding them are recorded."""
    names, found, settled = folder.list(), [], set()
    for table in TABLES.values():
        chosen = [name.replace("\\", "/") for name in site_yml.reading.reading_of(table.name).files]
        own = list(dict.fromkeys(chosen)) or sources.files_of(table, folder, names, findings)
        if own is None:
            data.unread.add(table.name)
        if chosen or own is None:
            settled.add(table.name)
        found += [(table.name, name) for name in own or ()]
    found += [(options.AGS, name) for name in folder.list("ground", suffixes=(".ags",))]
    owners = {name: layer for layer, own in find_files(folder, site_yml.reading, layers).items() for name in own}
    owners |= {name: table for table, name in found}
    sources.report_strays(folder, owners, settled, findings)
    data.unread |= options.check(folder, site_yml, owners, layers, findings)
    return [(table, name) for table, name in found if table not in data.unread]


def _add_holes(folder: SiteFolder, source: TableFile, parts: dict[str, list[files.Part]], data: Data) -> None:
    """Add an AGS file's rows. A log whose name is already taken gets the file's name after its own."""
    from peatdocs.inputs.ags.holes import read_ags

    tables = read_ags(folder, source)
    if tables is None:
        data.unread.add(options.AGS)
        return
    name = files.name_of(source.file)
    holes, logged = (set(tables[table]["pit"]) if table in tables else set() for table in ("trial_pits", "strata"))
    taken = {pit for _, rows in parts.get("trial_pits", ()) for pit in rows["pit"]} & holes
    source.converted("pit", f"'({name})' put after a name that another file has too", len(taken))
    for table, rows in tables.items():
        if taken and table != "probes":
            key = "pit" if "pit" in rows else "id"
            # A laboratory's own file has no logs, and its samples are from the holes that another file logs.
            renamed = taken & logged if table == "laboratory" else taken
            rows[key] = rows[key].mask(rows[key].isin(renamed), rows[key] + f" ({name})")
        parts.setdefault(table, []).append((name, rows))


def _report_depths(rows: pd.DataFrame, findings: Findings) -> None:
    def at_least(row: Row) -> Fault:
        message = (
            f"{row['id']} did not reach the base of the peat, so {number(row['peat_depth_m'])} m is a lower bound."
        )
        return f"{message} Its true factors may be lower.", "Prove the base, or allow for deeper peat."

    def buried(row: Row) -> Fault:
        return (
            f"The peat in {row['id']} starts {number(row['peat_top_m'])} m down. All above its base counts as peat.",
            "",
        )

    unproven = rows[rows["peat_depth_m_lower_bound"] & rows["peat_depth_m"].notna()]
    report_rows(findings, unproven, "lower-bound", "peat_depth_m", at_least, Severity.WARNING)
    report_rows(findings, rows[rows["peat_top_m"] > 0], "buried-peat", "peat_depth_m", buried, Severity.NOTE)


def _require_grid(data: Data, site_yml: SiteYml, findings: Findings) -> None:
    file = site_yml.file
    if file is None or not isinstance(file.data, dict) or file.data.get("crs"):
        return
    for rows in data.tables.values():
        if "easting" in rows and rows["easting"].notna().any():
            message = f"{rows['file'][rows['easting'].notna()].iloc[0]} has coordinates, so the site needs a grid."
            findings.error("missing-key", message, file=file.name, column="crs", remedy=f"Add crs: {grids.EXAMPLES}.")
            return
