"""Reads ``sections/NAME.yml`` into cross-sections that are ready to analyse."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import get_args

from peatdocs.calc.sections import mesh
from peatdocs.calc.sections.limit_equilibrium import is_slip
from peatdocs.calc.sections.model import Circle, Crack, Layer, Line, Load, Reinforcement, Section, Soil
from peatdocs.findings import Findings
from peatdocs.formats import listed
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.sections.geometry import Geometry
from peatdocs.inputs.sections.keys import LayerKeys, LoadKeys, ReinforcementKeys, SectionKeys
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.settings.analysis import Material
from peatdocs.inputs.settings.sections import MethodName
from peatdocs.inputs.wording import nearest, quoted, suggestion
from peatdocs.inputs.yamlfile import load_yaml

MOST_SECTIONS = 200


@dataclass(frozen=True)
class SectionFile:
    """A cross-section with characteristic values, and what is asked of it."""

    id: str
    title: str
    file: str
    section: Section
    methods: tuple[str, ...]
    limit: float
    given: Circle | Line | None = None
    """The surface that limit equilibrium takes in place of a search."""
    least_depth: float | None = None
    element_size: float | None = None
    line: int | None = None
    """For a section that comes from a row of a table."""
    dilation: bool = False
    """Whether plastic flow is associated in finite elements."""
    may_mesh: bool = True
    """Whether the program may add a finite element analysis that ``methods`` does not ask for."""


def read_sections(folder: SiteFolder, settings: Settings | None, findings: Findings) -> tuple[SectionFile, ...]:
    """Every section of the site. Without settings, which had errors of their own, only the keys are checked."""
    names = folder.list("sections", suffixes=(".yml", ".yaml"))
    for name in sorted(set(folder.list("sections", deep=True)) - set(names))[:MOST_SECTIONS]:
        remedy = "A section's file lies in sections/ itself, and its name ends in .yml."
        findings.warning("unused-file", "This is not read.", file=name, remedy=remedy)
    if len(names) > MOST_SECTIONS:
        message = f"There are {len(names):,} sections, and the limit is {MOST_SECTIONS}."
        findings.error("too-large", message, file="sections", remedy="Keep those that the report needs.")
        return ()
    first: dict[str, str] = {}
    found = []
    for name in names:
        stem = PurePosixPath(name).stem
        if first.setdefault(stem.casefold(), name) != name:
            message = f"{first[stem.casefold()]} has the same name."
            findings.error("repeated-section", message, file=name, id=stem, remedy="Rename one of them.")
        file = load_yaml(folder, name, findings)
        keys = file.validate(SectionKeys, findings) if file else None
        if file and keys and settings:
            own = settings.model_copy(update={"materials": settings.materials | keys.materials})
            found.append(_Reader(keys, own, Geometry(file, stem, findings), findings).read(stem, name))
    return tuple(section for section in found if section)


def soil_of(name: str, material: Material, *, drained: bool) -> Soil:
    """The soil for an analysis, with a material's drained or undrained strength. A strength that it lacks is zero."""
    return Soil(
        name,
        material.unit_weight_kn_m3,
        cohesion=(material.cohesion_kpa if drained else material.cu_kpa) or 0.0,
        friction_angle_deg=(material.friction_angle_deg or 0.0) * drained,
        drained=drained,
        cohesion_gradient=0.0 if drained else material.cu_gradient_kpa_m,
        stiffness=1000 * material.stiffness_mpa,
        poisson_ratio=material.poisson_ratio,
    )


def _load(keys: LoadKeys) -> Load:
    return Load(min(keys.from_m, keys.to_m), max(keys.from_m, keys.to_m), keys.kpa, keys.kind == "permanent")


@dataclass(frozen=True)
class _Reader:
    """Turns the checked keys of one file into a :class:`SectionFile`, and records what is wrong with it."""

    keys: SectionKeys
    settings: Settings
    geometry: Geometry
    findings: Findings

    def read(self, stem: str, name: str) -> SectionFile | None:
        keys, geometry, findings = self.keys, self.geometry, self.findings
        at_start = findings.error_count
        section = self._section()
        methods = self._methods()
        surface = tuple(keys.surface) if keys.surface else None
        given = Circle(**keys.circle.model_dump()) if keys.circle else surface
        before_lines = findings.error_count
        geometry.check_layers(section)
        if findings.error_count == before_lines:
            section = geometry.grounded(section)
            self._check_given(section, given)
            if "fe" in methods:
                self._check_mesh(section)
        geometry.check_contents(section)
        if findings.error_count > at_start:
            return None
        self._check_dry_peat(section)
        limit = keys.acceptable_fos or self.settings.sections.acceptable_fos or self.settings.analysis.limit
        dilation = self.settings.sections.dilation if keys.dilation is None else keys.dilation
        sizes = keys.least_depth_m, keys.element_size_m
        return SectionFile(stem, keys.title, name, section, methods, limit, given, *sizes, dilation=dilation)

    def _section(self) -> Section:
        keys = self.keys
        layers: list[Layer] = []
        for index, layer in enumerate(keys.layers):
            on_top = all(above.fill for above in layers)
            named_fill = re.search(r"fill(?![a-z])", layer.material.lower()) is not None
            if layer.fill and not on_top:
                place = self.geometry.place("List all the fill first.", "layers", index, "fill")
                self.findings.error("bad-value", "Fill cannot lie under a layer that is not fill.", **place)
            fill = (on_top and named_fill) if layer.fill is None else layer.fill
            head = tuple(layer.water_table) if layer.water_table else None
            layers.append(Layer(self._soil(layer, index), tuple(layer.top), layer.ru, fill, head))
        return Section(
            tuple(layers),
            tuple(keys.base),
            water_table=tuple(keys.water_table) if keys.water_table else None,
            water_unit_weight=self.settings.analysis.water_unit_weight_kn_m3,
            loads=tuple(map(_load, keys.loads)),
            reinforcement=tuple(self._geogrid(grid) for grid in keys.reinforcement),
            crack=Crack(keys.crack.depth_m, keys.crack.water) if keys.crack else None,
            seismic=keys.seismic.horizontal if keys.seismic else 0.0,
        )

    def _soil(self, layer: LayerKeys, index: int) -> Soil:
        """A layer's soil, with the strength that it asks for. A fault in its material or its strength is recorded."""
        materials = self.settings.materials
        name = layer.material if layer.material in materials else nearest(layer.material, materials, cutoff=1.0)
        if name is None:
            remedy = suggestion(layer.material, materials, f"Add it, or use {listed(map(quoted, materials), 'or')}.")
            place = self.geometry.place(remedy, "layers", index, "material")
            self.findings.error("unknown-name", f"site.yml has no material {quoted(layer.material)}.", **place)
            return Soil(layer.material, 0.0, 0.0)
        material = materials[name]
        drained = layer.strength == "drained" if layer.strength else material.drained
        soil = soil_of(name, material, drained=drained)
        if layer.strength is None and material.drained and material.cu_kpa:
            place = self.geometry.place(
                "Add 'strength: drained' or 'strength: undrained'.", "layers", index, "strength"
            )
            self.findings.error("missing-strength", f"{quoted(name)} has two strengths, and none is chosen.", **place)
        elif not soil.cohesion and not soil.friction_angle_deg:
            kind, needs = ("drained", "cohesion_kpa and friction_angle_deg") if drained else ("undrained", "cu_kpa")
            place = self.geometry.place(f"Give it {needs} in site.yml.", "layers", index, "strength")
            self.findings.error("missing-strength", f"The material {quoted(name)} has no {kind} strength.", **place)
        elif (layer.ru or layer.water_table) and not drained:
            key = "ru" if layer.ru else "water_table"
            place = self.geometry.place("Remove it, or use the drained strength.", "layers", index, key)
            message = f"An undrained layer feels no pore pressure, so its {key} does not lower its strength."
            self.findings.warning("section-water", message, **place)
        return soil

    def _geogrid(self, keys: ReinforcementKeys) -> Reinforcement:
        sense = 1 if keys.line[0][0] < keys.line[-1][0] else -1
        left, right = (keys.anchored in ("start", "both"), keys.anchored in ("end", "both"))[::sense]
        interaction = self.settings.sections.geogrid_interaction
        grid = Reinforcement(
            tuple(keys.line[::sense]), keys.strength_kn_m, interaction=interaction, anchored=(left, right)
        )
        if keys.interface_friction_deg is not None or keys.adhesion_kpa is not None:
            grid = replace(
                grid, interface_friction_deg=keys.interface_friction_deg or 0.0, adhesion=keys.adhesion_kpa or 0.0
            )
        return replace(grid, stiffness=keys.stiffness_kn_m or grid.stiffness)

    def _methods(self) -> tuple[str, ...]:
        """The methods that the file asks for or, if it names none, those of the site's that suit its given surface."""
        keys = self.keys
        if keys.surface and {"ordinary", "bishop"} & set(keys.methods or ()):
            place = self.geometry.place("Use spencer, or give a circle.", "methods")
            self.findings.error("bad-value", "Only Spencer's method can take a surface that is not a circle.", **place)
        usual = [method for method in self.settings.sections.methods if method != "fe" or not keys.circle]
        chosen = keys.methods or (["spencer"] if keys.surface else usual or ["bishop"])
        return tuple(method for method in get_args(MethodName) if method in chosen)

    def _check_given(self, section: Section, given: Circle | Line | None) -> None:
        before = self.findings.error_count
        if isinstance(given, tuple):
            self.geometry.check_surface(section, given)
        if given and self.findings.error_count == before and not is_slip(section, given):
            key = "circle" if isinstance(given, Circle) else "surface"
            place = self.geometry.place(f"Move it, lengthen the section, or remove '{key}' to search.", key)
            message = f"The {key} does not run under the ground from one point on it to another."
            self.findings.error("not-a-slip", message, **place)

    def _check_mesh(self, section: Section) -> None:
        size = self.keys.element_size_m
        try:
            mesh.check_size(section, size)
        except mesh.MeshTooLargeError as error:
            remedy = "Give a larger element_size_m, shorten the section, use fewer points, or leave fe out of methods."
            place = self.geometry.place(remedy, "element_size_m" if size else "methods")
            self.findings.error("mesh-too-large", str(error), **place)

    def _check_dry_peat(self, section: Section) -> None:
        for index, layer in enumerate(section.layers):
            dry = layer.soil.drained and layer.ru is None and not (section.water_table or layer.water_table)
            if dry and self.settings.is_peat(layer.soil.name):
                place = self.geometry.place("Give a water_table, or ru on the layer.", "layers", index)
                self.findings.warning("section-water", f"Layer {index + 1} is peat, and is analysed as dry.", **place)
