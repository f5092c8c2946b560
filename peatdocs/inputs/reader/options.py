"""Checks the ``reading`` block of ``site.yml`` against the tables, layers and files that it speaks of."""

from collections.abc import Iterator, Mapping, Sequence

from peatdocs.findings import Findings
from peatdocs.formats import listed
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import vector
from peatdocs.inputs.gis.declared import COORDINATES, LayerDeclaration
from peatdocs.inputs.notation import units
from peatdocs.inputs.reader.headings import columns_of
from peatdocs.inputs.settings.reading import Reading
from peatdocs.inputs.site_yml import SiteYml
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import InputTable
from peatdocs.inputs.wording import nearest, quoted, squashed

AGS = "ags"
_Fault = tuple[tuple[str, ...], str, str, str]
"""The keys at which a fault is, and its code, message and remedy."""


def check(
    folder: SiteFolder,
    site_yml: SiteYml,
    owners: Mapping[str, str],
    layers: Mapping[str, LayerDeclaration],
    findings: Findings,
) -> set[str]:
    """Record each fault in the ``reading`` block, and give the tables and layers that cannot be read because of one.

    ``owners`` has the table or layer of each file.
    """
    known = {name.casefold(): owner for name, owner in owners.items()}
    known |= {name: name for name in (*TABLES, AGS, *layers)}
    spoilt = set()
    for name, reading in site_yml.reading.reading.items():
        owner = known.get(name.replace("\\", "/").casefold())
        if owner is None:
            message = f"{quoted(name)} is not a table, a GIS layer or a file that is read."
            faults: list[_Fault] = [((), "unknown-key", message, _suggestion(name, list(known)))]
        else:
            faults = list(_general_faults(reading, owner, of_file=name.casefold() != owner))
            if owner in TABLES or owner == AGS:
                faults += _table_faults(reading, TABLES.get(owner))
            else:
                faults += [*_layer_faults(reading, layers[owner]), *_file_faults(reading, folder)]
        for keys, code, message, remedy in faults:
            assert site_yml.file
            findings.error(code, message, **site_yml.file.place("reading", name, *keys, remedy=remedy))
            spoilt.add(owner or "")
    return spoilt


def _general_faults(reading: Reading, owner: str, *, of_file: bool) -> Iterator[_Fault]:
    if reading.crs and not grids.identify(reading.crs):
        yield ("crs",), "bad-crs", f"{quoted(reading.crs)} is not a known grid.", f"Give one such as {grids.EXAMPLES}."
    if of_file and reading.files and owner != AGS:
        yield ("files",), "unknown-key", "Only a table or a layer has files.", f"Move this under {owner}."


def _table_faults(reading: Reading, table: InputTable | None) -> Iterator[_Fault]:
    if table is None:
        for key in sorted(reading.model_fields_set - {"crs", "survey"}):
            yield (key,), "unknown-key", f"{quoted(key)} does not apply to AGS.", "The keys for AGS are crs and survey."
        return
    columns = {column.name: column for column in columns_of(table)}
    yield from _column_faults(reading, f"a column of {table.name}", {key: one.unit for key, one in columns.items()})
    for name, meanings in reading.values.items():
        if choices := name in columns and columns[name].choices:
            allowed = {"", *map(squashed, choices)}
            wrong = {text: meaning for text, meaning in meanings.items() if squashed(meaning) not in allowed}
            yield from _value_faults(name, wrong, choices)


def _layer_faults(reading: Reading, layer: LayerDeclaration) -> Iterator[_Fault]:
    for key in sorted(reading.model_fields_set & {"decimal", "dates", "survey"}):
        remedy = "The keys for a layer are files, sheet, columns, values, units and crs."
        yield (key,), "unknown-key", f"{quoted(key)} does not apply to a GIS layer.", remedy
    known = dict.fromkeys(layer.scored, "") | {name: attribute.unit for name, attribute in layer.attributes.items()}
    yield from _column_faults(reading, f"an attribute of {layer.name}", known, {COORDINATES: "m"})
    for name, meanings in reading.values.items():
        if (attribute := layer.attributes.get(name)) and attribute.choices and not attribute.open:
            wrong = {text: meaning for text, meaning in meanings.items() if not attribute.choice(meaning)}
            yield from _value_faults(name, wrong, list(attribute.choices))


def _file_faults(reading: Reading, folder: SiteFolder) -> Iterator[_Fault]:
    for name in reading.paths:
        if not name.lower().endswith(vector.SUFFIXES):
            remedy = f"Name a file that ends in {listed(vector.SUFFIXES, 'or')}."
            yield ("files",), "gis-layer", f"{quoted(name)} is not in a format that is read.", remedy
        elif not folder.find(name):
            near = nearest(name, folder.list(suffixes=vector.SUFFIXES, deep=True), 0.7)
            remedy = f"Did you mean {quoted(near)}?" if near else "Give its path from the folder that holds site.yml."
            yield ("files",), "gis-layer", f"The site folder has no file {quoted(name)}.", remedy


def _column_faults(
    reading: Reading, what: str, columns: Mapping[str, str], measures: Mapping[str, str] | None = None
) -> Iterator[_Fault]:
    """The faults under ``columns``, ``units`` and ``values``: an unknown name, or a unit that does not suit.

    ``columns`` has the unit of each column, and ``measures`` that of anything else whose unit may be given.
    """
    for block in ("columns", "units", "values"):
        known = {**columns, **(measures or {})} if block == "units" else columns
        for name, value in getattr(reading, block).items():
            if name not in known:
                swapped = isinstance(value, str) and value in known
                remedy = f"Write it as {value}: {name}." if swapped else _suggestion(name, list(known))
                yield (block, name), "unknown-key", f"{quoted(name)} is not {what}.", remedy
            elif block == "units" and not units.identify(str(value), wanted := known[name]):
                remedy = f"Use {listed(units.like(wanted), 'or')}." if wanted else "Remove it: the column has no unit."
                yield (block, name), "bad-value", f"{quoted(value)} is not a unit of {name}.", remedy


def _value_faults(name: str, wrong: Mapping[str, str], choices: Sequence[str]) -> Iterator[_Fault]:
    for text, meaning in wrong.items():
        remedy = f"Write it as {meaning}: {text}." if text in choices else _suggestion(meaning, list(choices))
        yield ("values", name, text), "bad-value", f"{quoted(meaning)} is not one of the choices of {name}.", remedy


def _suggestion(name: str, known: list[str]) -> str:
    if not known:
        return "Remove it."
    near = nearest(name, known) or next((one for one in known if name.lower() in one), None)
    return f"Did you mean {quoted(near)}?" if near else f"Use {listed(known, 'or', most=30)}."
