"""Writes a generated section as a section file, which holds its own materials and so reads back the same."""

import re
from collections.abc import Iterable
from typing import Any

import yaml

from peatdocs.assessment.sections.study import Study
from peatdocs.calc.sections.model import Layer, Line, Load, Reinforcement, Soil
from peatdocs.inputs.sections import SectionFile

FOLDER = "sections"
_LONGEST_NAME = 80
_LONGEST_TITLE = 200
"""A section file with a longer title would be refused when it is read back."""
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_HEADING = "# A generated section. To edit it, copy it into the site's sections/ folder.\n"
_OF_A_ROAD = "# Its live load is factored already. Under Eurocode 7, a copy takes the partial factors as well.\n"


def file_names(studies: Iterable[Study]) -> dict[str, str]:
    """By id, a name in ``results/`` that any file system takes, and that no other section has."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for study in studies:
        hyphenated = re.sub(r"[^A-Za-z0-9]+", "-", study.id).strip("-")
        wanted = hyphenated[:_LONGEST_NAME] or "section"
        stem, count = wanted, 1
        while stem.casefold() in taken or _RESERVED_ON_WINDOWS.fullmatch(stem.casefold()):
            count += 1
            stem = f"{wanted}-{count}"
        taken.add(stem.casefold())
        names[study.id] = f"{FOLDER}/{stem}.yml"
    return names


def text_of(study: Study) -> str:
    """A section as the YAML of a section file."""
    # Empty keys are left out. False is kept, since a key that is missing takes the site's setting.
    keys = {key: value for key, value in _keys(study.source).items() if value or value is False}
    body = yaml.safe_dump(_plain(keys), sort_keys=False, default_flow_style=None, allow_unicode=True, width=120)
    heading = _HEADING + _OF_A_ROAD if study.road else _HEADING
    return heading + body


def _keys(source: SectionFile) -> dict[str, Any]:
    """The keys of a section file that a generated section can need, with their values."""
    section = source.section
    names = _names(layer.soil for layer in section.layers)
    return {
        "title": source.title[:_LONGEST_TITLE],
        "materials": {name: _material(soil) for soil, name in names.items()},
        "layers": [_layer(layer, names[layer.soil]) for layer in section.layers],
        "base": section.base,
        "water_table": section.water_table,
        "loads": [_load(load) for load in section.loads],
        "reinforcement": [_geogrid(grid) for grid in section.reinforcement],
        "methods": source.methods,
        "acceptable_fos": source.limit,
        "least_depth_m": source.least_depth,
        "dilation": source.dilation,
    }


def _names(soils: Iterable[Soil]) -> dict[Soil, str]:
    """A distinct name for each soil. Those that share a name but differ in their values are numbered."""
    names: dict[Soil, str] = {}
    for soil in dict.fromkeys(soils):
        name, count = soil.name, 1
        while name in names.values():
            count += 1
            name = f"{soil.name} {count}"
        names[soil] = name
    return names


def _material(soil: Soil) -> dict[str, float]:
    if soil.drained:
        strength = {"cohesion_kpa": soil.cohesion, "friction_angle_deg": soil.friction_angle_deg}
    else:
        strength = {"cu_kpa": soil.cohesion, "cu_gradient_kpa_m": soil.cohesion_gradient}
    stiffness = {"stiffness_mpa": soil.stiffness / 1000, "poisson_ratio": soil.poisson_ratio}
    return {"unit_weight_kn_m3": soil.unit_weight, **strength, **stiffness}


def _layer(layer: Layer, material: str) -> dict[str, str | bool | Line]:
    return {"material": material, "fill": layer.fill, "top": layer.top}


def _load(load: Load) -> dict[str, float | str]:
    kind = "permanent" if load.permanent else "variable"
    return {"from_m": load.start, "to_m": load.end, "kpa": load.pressure, "kind": kind}


def _geogrid(grid: Reinforcement) -> dict[str, float | Line]:
    """The keys of a geogrid. Its grip is left out, since a section file takes that from the site's settings too."""
    return {"line": grid.line, "strength_kn_m": grid.strength}


def _plain(value: Any) -> Any:
    """A value in the plain types that YAML can write, with no tuple or NumPy number left in it.

    Numbers keep ten decimals, so that rounding opens no sliver of soil between lines that touch.
    """
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, bool | str):
        return value
    return round(float(value), 10) + 0.0  # Adding zero turns -0.0 into 0.0.
