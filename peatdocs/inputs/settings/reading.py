"""How this site's tables and GIS layers are read, where a file alone does not settle it."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from peatdocs.inputs.settings.base import Block


def _as_written(value: object) -> object:
    """A value as it was typed. YAML reads a bare ``yes`` or ``no`` as true or false, and nothing as null."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else value


_Meaning = Annotated[str, BeforeValidator(_as_written)]


class Reading(Block):
    """How one table, one GIS layer or one file, is read."""

    files: list[str] = Field([], description="The files of a table or layer, where they are not named after it.")
    sheet: str | list[str] = Field(
        [], description="The sheets of a workbook, or the layers of a GeoPackage, KML, DXF or zip file."
    )
    columns: dict[str, str] = Field({}, description="The file's heading for a column: `{peat_depth_m: Reading}`.")
    values: dict[str, dict[str, _Meaning]] = Field(
        {}, description="What the file's words in a column mean: `{construction: {Cut: excavated}}`. `''` is no value."
    )
    units: dict[str, str] = Field({}, description="The unit that a column is written in: `{peat_depth_m: cm}`.")
    decimal: Literal["point", "comma"] | None = Field(None, description="The decimal mark. Unset, the file shows it.")
    dates: Literal["day-first", "month-first"] = Field("day-first", description="How `03/04/2026` is read.")
    crs: str = Field(
        "", description="The grid of rows that name none, if it is not the site's, or the true grid of a GIS file."
    )
    survey: str = Field("", description="The survey of rows that name none.")

    @property
    def sheets(self) -> list[str]:
        """The sheets that are named."""
        return [name for name in ([self.sheet] if isinstance(self.sheet, str) else self.sheet) if name]

    @property
    def paths(self) -> list[str]:
        """The files that are named, each once and with forward slashes."""
        return list(dict.fromkeys(name.replace("\\", "/").removeprefix("./") for name in self.files))

    def translated(self, column: str, texts: Sequence[str]) -> list[str]:
        """A column's texts, with its meaning in place of each that ``values`` gives, in any letter case."""
        if not (given := self.values.get(column)):
            return list(texts)
        meanings = {_plain(text): meaning for text, meaning in given.items()}
        return [meanings.get(_plain(text), text) for text in texts]


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


class ReadingKeys(Block):
    """The keys of `site.yml` that settle how its files are read."""

    reading: dict[str, Reading] = Field(
        {},
        description="By the name of a table, a layer or a file, or `ags` for every AGS file. A file's own entry wins.",
    )

    def reading_of(self, table: str, file: str = "") -> Reading:
        """How to read one file of a table: the table's entry, with the file's own laid over it key by key."""
        entries = {name.replace("\\", "/").casefold(): entry for name, entry in self.reading.items()}
        general, own = entries.get(table, Reading()), entries.get(file.casefold(), Reading())
        given = {key: getattr(own, key) for key in own.model_fields_set}
        both = {key: getattr(general, key) | getattr(own, key) for key in ("columns", "units")}
        columns = general.values | own.values
        both["values"] = {name: general.values.get(name, {}) | own.values.get(name, {}) for name in columns}
        return general.model_copy(update=given | both)
