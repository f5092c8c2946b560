"""Every way, other than the layout, in which two site folders differ, since any would make a comparison unfair.

The data are compared after they are read, so the names and formats of their files make no difference.
"""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

import pandas as pd
import shapely

from peatdocs import formats, packaged
from peatdocs.assessment.comparison import moves
from peatdocs.assessment.comparison.alternative import Alternative
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.gis.base_map import BaseMap
from peatdocs.inputs.gis.features import Features
from peatdocs.inputs.gis.layers import Gis
from peatdocs.inputs.site import Site

_LAYOUT_LAYERS = ("roads", "footprints", "footprint_parts", "extent")
_NOT_DATA = re.compile(r"file|line|crs|survey|reported_.*|.*_step")
"""The columns that say where a row came from, how finely it was typed, or what another report made of it."""
_POSITION = ["easting", "northing"]
_SOIL = ["id", "material", "cu_kpa"]
"""What an element should keep when it moves. Its depth, slope and distance to water go with its place."""
_NAMING = ("element", "id", "pit", "road")
"""The columns that may say what a row is about."""
_OF_THE_GROUND = ("probes", "vanes", "trial_pits", "strata")
"""The tables whose rows may share a part's name without being about it."""
_PLACES_M = 0.01
_MOST_TOLD = 6


@dataclass(frozen=True)
class Difference:
    """One subject on which a folder differs from the first."""

    layout: str
    subject: str
    """Such as ``probes``."""
    detail: str
    """A sentence or two."""


Found = Iterator[tuple[str, str]]
"""What each comparison below yields: a subject, and a sentence on how the two folders differ in it."""


def between(first: Alternative, other: Alternative) -> list[Difference]:
    """A difference for each subject that has any."""
    details: dict[str, list[str]] = {}
    for find in (_ground, _settings, _new_strengths, _tables, _terrain, _layers, _schemes, _sections):
        for subject, detail in find(first, other):
            details.setdefault(subject, []).append(detail)
    return [Difference(other.name, subject, " ".join(told)) for subject, told in details.items()]


def _ground(first: Alternative, other: Alternative) -> Found:
    if moves.far_apart(first, other):
        yield "ground", "The two are too far apart to be layouts of one site, so their parts are not matched."


def _settings(first: Alternative, other: Alternative) -> Found:
    rules = packaged.load("layouts_compared.yml")
    before, after = (_in_force(each.as_read, rules["presentation"]) for each in (first, other))
    for key, old, new in _unlike(before, after):
        subject = rules["subjects"].get(key.partition(".")[0], "settings")
        yield subject, f"{key}: {old} in {first.name}, and {new} in {other.name}."
    if first.grid and other.grid and first.grid != other.grid:
        yield rules["subjects"]["crs"], "The positions of their data are therefore not compared."
    defaults = [each.as_read.settings.default_material for each in (first, other)]
    if defaults[0] != defaults[1]:
        yield (
            rules["subjects"]["materials"],
            f"The usual soil is {defaults[0]} in {first.name}, and {defaults[1]} in {other.name}.",
        )


def _in_force(site: Site, left_out: Collection[str]) -> dict[str, Any]:
    """The settings that affect the results, with defaults filled in.

    Sources and reasons, being only words, are dropped.

    The judgements are keyed by id, so that their order makes no difference.
    """
    given = site.settings.model_dump(mode="json", exclude={*left_out})
    del given["audit"]["accept"]  # Each layout has warnings of its own.
    for material in given["materials"].values():
        del material["source"]
    analysis = site.settings.analysis
    own_undrained = analysis.undrained_limit if analysis.undrained_limit != analysis.limit else None
    given["analysis"] |= {"acceptable_fos": analysis.limit, "acceptable_fos_undrained": own_undrained}
    judged: dict[str, list[str]] = {}
    for each in site.settings.judgements:
        values = (f"{column} {formats.number(value)}" for column, value in each.overrides.items())
        which = each.model_dump(exclude={"id", "reason", "exclude", *each.overrides}, exclude_defaults=True)
        words = ["excluded"] if each.exclude else [*values]
        judged.setdefault(each.id, []).append(" ".join([*words, *(f"({key} {at})" for key, at in which.items())]))
    return given | {"judgements": {name: sorted(words) for name, words in judged.items()}}


def _unlike(old: Any, new: Any, key: str = "") -> Iterator[tuple[str, str, str]]:
    """Each setting that differs, by its dotted key, with its two values in words."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            yield from _unlike(old.get(name), new.get(name), f"{key}.{name}" if key else name)
    elif old != new:
        yield key, _in_words(old), _in_words(new)


def _in_words(value: Any) -> str:
    match value:
        case None | "" | []:
            return "not given"
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.15g}"
        case list():
            return ", ".join(map(_in_words, value))
        case dict():
            given = [f"{key} {_in_words(item)}" for key, item in value.items() if item not in (None, "", [], {})]
            more = ", …" if len(given) > _MOST_TOLD else ""
            return f"given ({', '.join(given[:_MOST_TOLD])}{more})" if given else "given"
    return str(value)


def _new_strengths(first: Alternative, other: Alternative) -> Found:
    """Each new part that has an undrained strength of its own, which the first layout uses nowhere.

    The rows of a new part are otherwise not compared, so a layout could look better only by assuming stronger peat.
    """
    subject = packaged.load("layouts_compared.yml")["subjects"]["materials"]
    settings = first.as_read.settings
    used = {settings.materials[settings.default_material].cu_kpa}
    used |= {strength for _, strength in _own_strengths(first)}
    known = {*first.works.by_id, *_former_names(moves.between(first, other))}
    for part, strength in _own_strengths(other):
        if part not in known and part in other.works.by_id and strength not in used:
            yield subject, f"{part} is new, and has its own undrained strength of {formats.number(strength)} kPa."


def _own_strengths(layout: Alternative) -> Iterator[tuple[str, float]]:
    """Pairs of a part's name and its cu in kPa, where its row gives one or names a soil other than the default."""
    settings = layout.as_read.settings
    soils = {name: soil.cu_kpa for name, soil in settings.materials.items() if name != settings.default_material}
    for name, rows in layout.as_read.tables.items():
        if name not in _OF_THE_GROUND and "cu_kpa" in rows:
            named = rows["material"].map(soils).astype(float) if "material" in rows else math.nan
            strengths = rows.assign(cu_kpa=rows["cu_kpa"].fillna(named))
            for row in records(strengths.dropna(subset="cu_kpa")):
                yield row.get("element") or row["id"], row["cu_kpa"]


def _former_names(changes: Iterable[moves.Change]) -> dict[str, str]:
    """What the first layout calls each part that has been renamed."""
    pairs = ((each.after.id, each.before.id) for each in changes if each.after and each.before)
    return {new: old for new, old in pairs if new != old}


def _tables(first: Alternative, other: Alternative) -> Found:
    """The rows of the input tables that differ.

    Rows about a part that only one layout has are part of the layout, so they are skipped. A renamed part is compared
    under its former name.
    """
    subjects, changes = packaged.load("layouts_compared.yml")["tables"], moves.between(first, other)
    former = _former_names(changes)
    only_in_one = first.works.by_id.keys() ^ {former.get(name, name) for name in other.works.by_id}
    moved = {change.id for change in changes if change.distance_m > 0}
    for name in {**first.as_read.tables, **other.as_read.tables}:
        if name == "photos":
            continue
        before, after = (each.as_read.tables.get(name, pd.DataFrame()) for each in (first, other))
        if former and name not in _OF_THE_GROUND:
            after = after.replace(dict.fromkeys(_NAMING, former))
        ignored = _POSITION if first.grid != other.grid else []
        if name == "infrastructure":
            ignored = [*_POSITION, "kind"]
        every = dict.fromkeys(map(str, (*before, *after)))
        columns = [column for column in every if column not in ignored and not _NOT_DATA.fullmatch(column)]
        before, after = (_comparable(rows, name, columns, only_in_one, moved) for rows in (before, after))
        if detail := _rows_told(_named_rows(before), _named_rows(after), first.name):
            yield subjects.get(name, name.replace("_", " ")), detail


def _comparable(
    rows: pd.DataFrame, table: str, columns: list[str], only_in_one: Collection[str], moved: Collection[str]
) -> pd.DataFrame:
    """A table as text, without the rows of parts that only one layout has, or the values that change with a move."""
    rows = rows.reindex(columns=columns)
    if table not in _OF_THE_GROUND:
        for column in {"element", "id", "road"}.intersection(columns):
            rows = rows[~rows[column].isin(only_in_one)]
    numbers = rows.select_dtypes("float").round(6).round(dict.fromkeys(_POSITION, 2))
    text = rows.assign(**numbers.add(0.0)).astype(object).fillna("").astype(str)  # Adding zero turns -0.0 into 0.0.
    if table == "infrastructure":
        text.loc[text["id"].isin(moved), text.columns.difference(_SOIL)] = ""
    return text


def _named_rows(rows: pd.DataFrame) -> Counter[tuple[str, ...]]:
    """How often each row occurs. A row is a tuple: the name of what it is about, and then its cells."""
    naming = [column for column in _NAMING if column in rows]
    names = rows[naming].to_numpy().tolist()
    return Counter(
        (next(filter(None, own), ""), *cells) for own, cells in zip(names, rows.to_numpy().tolist(), strict=True)
    )


def _rows_told(before: Counter[tuple[str, ...]], after: Counter[tuple[str, ...]], first: str) -> str:
    """What was added, left out and changed, by name where the rows have names."""
    gone, new = (dict.fromkeys(row[0] for row in rows) for rows in (before - after, after - before))
    had, has = ({row[0] for row in rows} for rows in (before, after))
    if "" in gone or "" in new:
        return f"The rows differ: it has {after.total():,}, and {first} has {before.total():,}."
    groups = {
        "Changed": [name for name in gone | new if name in had and name in has],
        "Added": [name for name in new if name not in had],
        "Left out": [name for name in gone if name not in has],
    }
    return " ".join(f"{word}: {formats.listed(names, most=_MOST_TOLD)}." for word, names in groups.items() if names)


def _terrain(first: Alternative, other: Alternative) -> Found:
    """The terrain files that differ.

    Their hashes are compared, since the area read from them varies with the layout.
    """
    before, after = (
        {
            digest: name
            for name, digest in each.as_read.folder.plain_digests().items()
            if name.lower().startswith("terrain/")
        }
        for each in (first, other)
    )
    if before.keys() == after.keys():
        return
    if before and after:
        names = dict.fromkeys(
            name for digest, name in (before | after).items() if (digest in before) != (digest in after)
        )
        yield "terrain", f"These files differ, or are in only one: {formats.listed(names, most=_MOST_TOLD)}."
    else:
        yield "terrain", f"Only {(first if before else other).name} has ground levels."


def _layers(first: Alternative, other: Alternative) -> Found:
    before, after = (_layers_of(each.as_read.gis) for each in (first, other))
    for name in before | after:
        words = name.replace("_", " ")
        if name not in before or name not in after:
            yield "map layers", f"Only {(first if name in before else other).name} has the layer of {words}."
        elif not _same_layer(before[name], after[name], placed=first.grid == other.grid):
            yield "map layers", f"The layer of {words} differs."


def _layers_of(gis: Gis | None) -> dict[str, Features]:
    """Every GIS layer by name, except the layout's own and the base map."""
    layers: dict[str, Features] = {}
    for field in fields(gis) if gis else ():
        held = getattr(gis, field.name)
        if field.name in _LAYOUT_LAYERS or held is None or isinstance(held, BaseMap):
            continue
        if isinstance(held, shapely.Geometry):
            held = Features(shapely.get_parts(held), pd.DataFrame(), "")
        layers |= held if isinstance(held, Mapping) else {field.name: held}
    return layers


def _same_layer(before: Features, after: Features, *, placed: bool) -> bool:
    """Whether two layers have the same features, in any order. Their shapes are compared only if ``placed``."""

    def features(layer: Features) -> Counter[tuple[object, ...]]:
        shapes = shapely.normalize(shapely.set_precision(layer.geometry, _PLACES_M, mode="pointwise"))
        rows = layer.attributes.reindex(range(len(shapes))) if layer.attributes.empty else layer.attributes
        cells = rows.astype(object).fillna("").astype(str).to_numpy().tolist()
        return Counter((shape.wkb if placed else None, *row) for shape, row in zip(shapes, cells, strict=True))

    return features(before) == features(after)


def _schemes(first: Alternative, other: Alternative) -> Found:
    before, after = first.as_read.schemes, other.as_read.schemes
    for name, scheme in {**before.replaced, **after.replaced}.items():
        if before.get(type(scheme)).model_dump() != after.get(type(scheme)).model_dump():
            yield "schemes", f"The {name} scheme differs."


def _sections(first: Alternative, other: Alternative) -> Found:
    """The cross-sections that are typed in files of their own."""

    def files(site: Site) -> Counter[tuple[str, ...]]:
        digests = site.folder.plain_digests()
        return Counter((each.id, digests.get(each.file, "")) for each in site.sections if each.line is None)

    if detail := _rows_told(files(first.as_read), files(other.as_read), first.name):
        yield "cross-sections", detail
