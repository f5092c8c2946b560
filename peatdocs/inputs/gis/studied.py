"""The layers that ``desk_study`` names, which may be of any subject and any shape."""

from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

from peatdocs import formats
from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import vector
from peatdocs.inputs.gis.sources import LayerFile
from peatdocs.inputs.settings.desk_study import DeskStudyKeys, StudyLayer
from peatdocs.inputs.site_yml import SiteYml
from peatdocs.inputs.wording import nearest, quoted, squashed


def named_layers(site_yml: SiteYml) -> Sequence[StudyLayer]:
    """The entries of ``desk_study`` in ``site.yml``.

    They are read even if another key has an error, so that their files are not reported as unused.
    """
    if site_yml.settings:
        return site_yml.settings.desk_study
    keys = site_yml.file and site_yml.file.part(["desk_study"]).validate(DeskStudyKeys, Findings())
    return keys.desk_study if keys else ()


def require_files(
    folder: SiteFolder, site_yml: SiteYml, files: Mapping[str, list[LayerFile]], findings: Findings
) -> None:
    """Report an error for each layer of the desk study that has no file.

    The report would otherwise seem to have looked at it.
    """
    assert site_yml.file
    found = set(map(squashed, files))
    for number, entry in enumerate(named_layers(site_yml)):
        if squashed(entry.layer) not in found:
            stems = [PurePosixPath(name).stem for name in folder.list("gis", suffixes=vector.SUFFIXES)]
            if near := nearest(entry.layer, stems, 0.65):
                remedy = f"Did you mean {quoted(near)}?"
            else:
                endings = formats.listed(vector.SUFFIXES, "or", most=None)
                remedy = f"Add a file of that name that ends in {endings}, or name its files under reading."
            place = site_yml.file.place("desk_study", number, "layer", remedy=remedy)
            findings.error("gis-layer", f"There is no layer {quoted(entry.layer)} in gis/.", **place)
