"""The manual's reference to the inputs, in Markdown, written from the declarations that the reader itself uses."""

import datetime
from collections.abc import Callable, Iterable, Iterator
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from peatdocs import packaged
from peatdocs.formats import listed, number
from peatdocs.inputs import limits
from peatdocs.inputs.authored import pictures, prose
from peatdocs.inputs.reader.headings import columns_of
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import InputColumn, InputTable

_KINDS = {str: "text", float: "number", int: "whole number", bool: "yes or no"} | {
    datetime.date: "date",
    datetime.datetime: "date and time",
    datetime.time: "time",
}
_BOUNDS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
_FIRST = ("format", "title", "crs", "materials", "analysis", "vane_summary", "project", "revisions", "report")


def table(declared: InputTable) -> str:
    """One table's columns."""
    key = listed(f"`{name}`" for name in declared.key)
    about = [
        declared.help,
        f"A row is known by its {key}." if key else "",
        f"It may be split over files such as `{declared.name}-2026.csv`." if declared.split else "",
    ]
    rows = (
        (f"`{column.name}`", _need(column), _holds(column), column.help + _also(column))
        for column in columns_of(declared)
    )
    return f"## `{declared.name}.csv`\n\n{' '.join(filter(None, about))}\n\n" + _grid(
        ("Column", "Needed", "Holds", "Meaning"), rows
    )


def tables() -> str:
    """Every table, with its example."""
    return "\n\n".join(f"{table(declared)}\n\n```text\n{declared.example}\n```" for declared in TABLES.values())


def keys(model: type[BaseModel], prefix: str = "") -> str:
    """The keys of a YAML file or block. Those of a block within it follow, under their dotted names."""
    return _grid(("Key", "Holds", "Default", "Meaning"), _keys(model.model_fields, prefix))


def settings() -> str:
    """Every key of ``site.yml``, with a section for each block."""
    fields = {name: Settings.model_fields[name] for name in (*_FIRST, *sorted(Settings.model_fields))}
    plain = {name: field for name, field in fields.items() if not _block(field.annotation)}
    sections = ["## The site", _grid(("Key", "Holds", "Default", "Meaning"), _keys(plain, ""))]
    for name, field in fields.items():
        if found := _block(field.annotation):
            model, path = found
            each = {"": "", ".N": " It is a list, and each item has these keys.", ".NAME": " Each has these keys."}
            sections += [f"## `{name}`", _about(field, model) + each.get(path, ""), keys(model)]
    return "\n\n".join(sections)


def units() -> str:
    """The units that are converted."""
    rows = ((quantity.capitalize(), ", ".join(symbols)) for quantity, symbols in packaged.load("units.yml").items())
    return _grid(("Quantity", "Units"), rows)


def places() -> str:
    """The named places for the engineer's text."""
    named = packaged.load("outline.yml")["places"]
    return _grid(("File", "Where it goes"), ((f"`text/{name}.md`", where) for name, where in named.items()))


def layer_words() -> str:
    """What the attributes of the GIS layers may be called, and how their values may be spelt."""
    rows = []
    for layer, entry in packaged.load("layers.yml")["layers"].items():
        for name, attribute in entry.get("attributes", {}).items():
            others = [other for other in (*attribute["own"], *attribute.get("usual", ())) if other != name]
            choices = attribute.get("choices", {}).items()
            values = "; ".join(f"`{choice}`" + (f" ({', '.join(words)})" if words else "") for choice, words in choices)
            rows.append((f"`{layer}`", f"`{name}`", ", ".join(others) or "none", values or "any"))
    return _grid(("Layer", "Attribute", "Other names", "Values, and other spellings"), rows)


def size_limits() -> str:
    """The largest input that is read."""
    rows = (
        ("A table's file", f"{limits.TABLE_MB} MB"),
        ("Rows in a table", f"{limits.ROWS:,}"),
        ("Columns in a table, or headings in an AGS group", f"{limits.COLUMNS:,}"),
        ("Characters in a cell or an AGS field", f"{limits.CELL_CHARACTERS:,}"),
        ("Cells in a file, counting empty ones within a row", f"{limits.SHEET_CELLS:,}"),
        ("Rows of text down to the header", f"{limits.TITLE_ROWS}"),
        ("A workbook, unpacked", f"{limits.WORKBOOK_UNPACKED_MB} MB"),
        ("An AGS file", f"{limits.AGS_MB} MB"),
        ("A YAML file", f"{limits.YAML_MB} MB"),
        ("Depth of nesting in YAML", f"{limits.YAML_DEPTH}"),
        ("Values in a YAML file, with its aliases written out", f"{limits.YAML_VALUES:,}"),
        ("A GIS file of points, lines or areas, or what is unpacked from a zip or KMZ", f"{limits.GIS_MB} MB"),
        ("Files in a zip or KMZ", f"{limits.ARCHIVE_FILES:,}"),
        ("Elements in a KML or GPX file", f"{limits.XML_ELEMENTS:,}, nested {limits.XML_DEPTH} deep"),
        ("Shapes in a DXF file, with its blocks drawn out", f"{limits.DXF_SHAPES:,}, of {limits.DXF_POINTS:,} points"),
        ("Values in a DXF file, with its blocks drawn out", f"{limits.DXF_VALUES:,}"),
        ("Depth of blocks within blocks in a DXF file", f"{limits.DXF_BLOCK_DEPTH}"),
        ("A file of text or a template", f"{prose.TEXT_LIMIT_MB} MB"),
        ("A picture", f"{pictures.PICTURE_LIMIT_MB:,} MB"),
        ("Pixels in a picture", f"{pictures.PICTURE_LIMIT_PIXELS:,}"),
    )
    return _grid(("Input", "Limit"), rows)


GENERATED: dict[str, Callable[[], str]] = {
    "tables": tables,
    "settings": settings,
    "units": units,
    "places": places,
    "layers": layer_words,
    "limits": size_limits,
}
"""What a page of the manual can ask for, by name."""


def _grid(headings: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = (headings, ("---",) * len(headings), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _need(column: InputColumn) -> str:
    if column.usual:
        return "usually"
    if column.filled:
        return "in every row"
    return "yes" if column.required else ""


def _holds(column: InputColumn) -> str:
    if column.choices:
        return listed((f"`{choice}`" for choice in column.choices), "or")
    bounds = zip(_BOUNDS.values(), (column.minimum, column.above, column.maximum, column.below), strict=True)
    kind = f"{column.kind} ({column.unit})" if column.unit else str(column.kind)
    return ", ".join(
        [kind, *(f"{sign}\N{NO-BREAK SPACE}{number(limit)}" for sign, limit in bounds if limit is not None)]
    )


def _also(column: InputColumn) -> str:
    return f" Also headed {listed(column.aliases, 'or', most=8)}." if column.aliases else ""


def _keys(fields: dict[str, FieldInfo], prefix: str) -> Iterator[tuple[str, ...]]:
    for name, field in fields.items():
        key, found = prefix + (field.alias or name), _block(field.annotation)
        bounds = [
            f"{sign}\N{NO-BREAK SPACE}{number(getattr(rule, word))}"
            for rule in field.metadata
            for word, sign in _BOUNDS.items()
            if hasattr(rule, word)
        ]
        about = _about(field, found[0]) if found else field.description or ""
        yield f"`{key}`", ", ".join([_kind(field.annotation), *bounds]), _default(field), about
        if found:
            yield from _keys(found[0].model_fields, f"{key}{found[1]}.")


def _about(field: FieldInfo, model: type[BaseModel]) -> str:
    return field.description or " ".join((model.__doc__ or "").split()).replace("``", "`")


def _block(annotation: Any) -> tuple[type[BaseModel], str] | None:
    """The model within an annotation, and what stands between it and its key: ``.N`` in a list, or ``.NAME``."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation, ""
    step = {list: ".N", dict: ".NAME"}.get(get_origin(annotation), "")
    return next(((found[0], step + found[1]) for inner in get_args(annotation) if (found := _block(inner))), None)


def _kind(annotation: Any) -> str:
    origin, inner = get_origin(annotation), [one for one in get_args(annotation) if one is not NoneType]
    if origin is Annotated:
        return _kind(inner[0])
    if origin in (Union, UnionType):
        return " or ".join(dict.fromkeys(map(_kind, inner)))
    if origin is Literal:
        return listed((f"`{value}`" for value in inner), "or")
    return "list" if origin in (list, tuple) else _KINDS.get(annotation, "block")


def _default(field: FieldInfo) -> str:
    value = field.default
    if field.is_required():
        return "needed"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple) and all(isinstance(item, str | int | float) for item in value):
        return f"`[{', '.join(map(str, value))}]`" if value else ""
    return f"`{value}`" if isinstance(value, str | int | float | datetime.time) and value != "" else ""
