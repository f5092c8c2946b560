"""Finds the files of each GIS layer, and speaks up about a file in ``gis/`` that is not read."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from peatdocs import formats
from peatdocs.findings import FindingDetails, Findings
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import vector
from peatdocs.inputs.gis.declared import LayerDeclaration
from peatdocs.inputs.settings.reading import Reading, ReadingKeys
from peatdocs.inputs.site_yml import SiteYml
from peatdocs.inputs.wording import nearest, squashed

_NOT_READ = (".dwg", ".dgn", ".gml", ".tab", ".mif", ".fgb", ".7z", ".rar")


@dataclass(frozen=True)
class LayerFile:
    """One file of a layer, and what ``site.yml`` says of it."""

    name: str
    layer: LayerDeclaration
    site_yml: SiteYml

    @property
    def reading(self) -> Reading:
        """How it is to be read."""
        return self.site_yml.reading.reading_of(self.layer.name, self.name)

    def setting(self, key: str, value: str) -> str:
        """The line of ``site.yml`` that settles something, for a remedy."""
        return f"In site.yml, add reading: {{{self.layer.name}: {{{key}: {value}}}}}."

    def place(self, key: str, *within: str, remedy: str) -> FindingDetails:
        """Where ``site.yml`` gives one of the keys of its reading, which may be in the file's own entry."""
        assert self.site_yml.file
        entries = self.site_yml.reading.reading
        own = [name for name in entries if name.replace("\\", "/").casefold() == self.name.casefold()]
        given = [name for name in own if (value := getattr(entries[name], key)) and all(k in value for k in within)]
        general = [name for name in entries if name.casefold() == self.layer.name]
        return self.site_yml.file.place("reading", (given + general)[0], key, *within, remedy=remedy)


def find_files(
    folder: SiteFolder, reading: ReadingKeys, layers: Mapping[str, LayerDeclaration]
) -> dict[str, list[str]]:
    """For each layer that has any, the files that ``reading`` names, or else those in ``gis/`` with its name."""
    present = folder.list("gis", suffixes=vector.SUFFIXES)
    files = {}
    for layer in layers:
        named = [name for name in present if squashed(PurePosixPath(name).stem) == squashed(layer)]
        # An archive or a drawing that lies beside a GIS file of the same name is what that file was made from.
        plain = [name for name in named if not name.lower().endswith(vector.SECOND_CHOICE)]
        if found := reading.reading_of(layer).paths or plain or named:
            files[layer] = found
    return files


def layer_files(
    folder: SiteFolder, site_yml: SiteYml, layers: Mapping[str, LayerDeclaration], findings: Findings
) -> dict[str, list[LayerFile]]:
    """The files to read. Two that could each be a layer are an error, and one that is not read is a warning."""
    found = find_files(folder, site_yml.reading, layers)
    used = {name.casefold() for names in found.values() for name in names}
    used |= {name.casefold() for entry in site_yml.reading.reading.values() for name in entry.paths}
    for name in folder.current("gis", suffixes=(*vector.SUFFIXES, *_NOT_READ)):
        if name.casefold() not in used:
            _report_unused(name, found, layers, findings)
    for layer, names in found.items():
        if not site_yml.reading.reading_of(layer).files:
            for name in names[1:]:
                naming_all = LayerFile(name, layers[layer], site_yml).setting("files", f"[{', '.join(names)}]")
                remedy = f"Remove one, or name both. {naming_all}"
                findings.error("gis-layer", f"It gives the same layer as {names[0]}.", file=name, remedy=remedy)
    return {layer: [LayerFile(name, layers[layer], site_yml) for name in names] for layer, names in found.items()}


def _report_unused(
    name: str, found: Mapping[str, list[str]], layers: Mapping[str, LayerDeclaration], findings: Findings
) -> None:
    path = PurePosixPath(name)
    stem = path.stem.lower()
    if path.suffix.lower() in _NOT_READ:
        message, remedy = "This format is not read.", "Export it as GeoPackage, GeoJSON, Shapefile, KML or DXF."
    elif len(path.parts) > 2:
        message = "It is in a folder within gis/, so it is not used."
        remedy = "Move it into gis/ itself, or name it under reading in site.yml."
    elif stem in found:
        message = f"It is not used, since the layer is read from {formats.listed(found[stem])}."
        remedy = f"Remove it, or add it to reading.{stem}.files in site.yml."
    else:
        message, like = "No layer has this name, so it is not used.", nearest(stem, layers)
        otherwise = f"Rename it, or name it under reading in site.yml. The layers are {formats.listed(layers)}."
        remedy = f"Did you mean {like}{path.suffix}?" if like else otherwise
    findings.warning("gis-unused", message, file=name, remedy=remedy)
