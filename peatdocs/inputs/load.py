"""Reads a site folder into a checked :class:`Site`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from peatdocs.findings import Findings, InputError
from peatdocs.gis_data import own_gis_data
from peatdocs.inputs.authored import characters, pictures, prose
from peatdocs.inputs.checks import control, earthworks, locations, works
from peatdocs.inputs.field_data import judgements
from peatdocs.inputs.field_data.gathering import Data, read_data
from peatdocs.inputs.files.folder import SiteFolder, site_folder
from peatdocs.inputs.files.previous import read_previous
from peatdocs.inputs.gis import read_mapping
from peatdocs.inputs.gis.declared import layers_of
from peatdocs.inputs.gis.studied import named_layers
from peatdocs.inputs.schemes import Schemes, read_schemes
from peatdocs.inputs.site import Site
from peatdocs.inputs.site_yml import SiteYml, read_site_yml

if TYPE_CHECKING:
    from peatdocs.inputs.gis.layers import Gis
    from peatdocs.inputs.sections import SectionFile

_ASSESSED = ("probes", "infrastructure", "cuts", "floating_roads", "spoil")


@own_gis_data()
def read_site(path: str | os.PathLike[str]) -> Site:
    """Read and check everything in a site's folder. :class:`InputError` holds every error, not only the first."""
    findings = Findings()
    folder = _open(site_folder(path), findings)
    site_yml = read_site_yml(folder, findings)
    settings = site_yml.settings
    schemes = read_schemes(folder, findings)
    data = read_data(folder, site_yml, layers_of(schemes, named_layers(site_yml)), findings)
    tables, conversions = data.tables, data.conversions
    if site_yml.file:
        _require_something(folder, data, findings)
    control.check(site_yml, data, findings)
    texts = prose.read_prose(folder, findings)
    photos = pictures.read_photos(folder, tables.get("photos"), findings)
    templates = prose.read_templates(folder, findings)
    previous = read_previous(folder, findings)
    sections: tuple[SectionFile, ...] = ()
    if folder.current("sections"):
        from peatdocs.inputs.sections import read_sections  # Most sites need none of the code for sections.

        sections = read_sections(folder, settings, findings)
    terrain, gis, layout_files = (
        read_mapping(folder, site_yml, schemes, data, findings) if settings else (None, None, ())
    )
    _check_names(folder, site_yml, schemes, data, gis, findings)
    if settings is None or site_yml.file is None:
        raise InputError(map(data.headings.applied_to, findings))
    locations.check(site_yml.file, settings, schemes, tables, findings)
    images = pictures.read_images(folder, site_yml.file, settings, findings)
    earthworks.check(settings, tables, findings)
    if data.unread.isdisjoint(judgements.JUDGED):
        judgements.check(settings.judgements, site_yml.file, tables, findings)
    folder.check_lent()
    if findings.error_count:
        raise InputError(map(data.headings.applied_to, findings))
    site = Site(
        folder=folder,
        settings=settings,
        lines=site_yml.file.lines(),
        schemes=schemes,
        tables=tables,
        sections=sections,
        terrain=terrain,
        gis=gis,
        layout_files=layout_files,
        prose=texts,
        photos=photos,
        images=images,
        templates=templates,
        previous=previous,
        conversions=tuple(conversions),
        headings=data.headings,
        findings=(),
    )
    characters.check(site, findings)
    return replace(site, findings=tuple(map(data.headings.applied_to, findings)))


def _check_names(
    folder: SiteFolder, site_yml: SiteYml, schemes: Schemes, data: Data, gis: "Gis | None", findings: Findings
) -> None:
    """Check the names of parts of the works wherever a table gives them.

    They are not checked against a layout that an error may have kept from being read, since every one would be blamed.
    """
    may_have_layout = folder.list("gis") or site_yml.reading.reading.keys() & {"roads", "footprints"}
    layout_lost = may_have_layout and not gis and findings.error_count
    if not layout_lost and "infrastructure" not in data.unread:
        works.check(data.tables, gis, findings)
    if "worksheet" in data.tables or "mechanisms" in data.tables:
        from peatdocs.inputs.checks import scoring  # Their schemes' models are slow to load.

        scoring.check(folder, schemes, data, works.ids({}, gis), findings)


def _open(path: Path, findings: Findings) -> SiteFolder:
    if not os.path.isdir(path):  # noqa: PTH112
        remedy = "Name the folder that holds site.yml, or start one with 'peatdocs new'."
        findings.error("no-site", f"There is no folder '{path}'.", remedy=remedy)
        findings.raise_errors()
    return SiteFolder(path, findings)


def _require_something(folder: SiteFolder, data: Data, findings: Findings) -> None:
    if not {*data.tables, *data.unread} & {*_ASSESSED} and not folder.list("sections"):
        remedy = "Add probes.csv, infrastructure.csv, an AGS file in ground/, or a cross-section in sections/."
        findings.error("nothing-to-assess", "The site has no locations and no sections.", remedy=remedy)
