"""Reads ``terrain/`` and ``gis/``, for a site that has them. Any other site loads no GIS library."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from peatdocs.findings import Findings
    from peatdocs.inputs.field_data.gathering import Data
    from peatdocs.inputs.files.folder import SiteFolder
    from peatdocs.inputs.gis.layers import Gis
    from peatdocs.inputs.gis.sources import LayerFile
    from peatdocs.inputs.gis.terrain import Terrain
    from peatdocs.inputs.schemes import Schemes
    from peatdocs.inputs.site_yml import SiteYml

_WORKS = ("roads", "footprints")
_SPEAKS_OF_WORKS = re.compile(
    r"^(?!.*(public|old|supersed|copy|backup))"
    r".*(road|track|footprint|hardstand|crane|compound|spoil|borrow|substation|cable|layout|foundation|turbine)"
)


def read_mapping(
    folder: SiteFolder, site_yml: SiteYml, schemes: Schemes, data: Data, findings: Findings
) -> tuple[Terrain | None, Gis | None, tuple[str, ...]]:
    """The ground levels and the GIS layers around the site's locations, in the site's grid.

    With them come the names of the files that hold the roads and the footprints.
    """
    from peatdocs.inputs.gis.declared import layers_of
    from peatdocs.inputs.gis.sources import layer_files
    from peatdocs.inputs.gis.studied import require_files

    settings = site_yml.settings
    assert settings
    tiles = folder.list("terrain", deep=True)
    files = layer_files(folder, site_yml, layers_of(schemes, settings.desk_study), findings)
    require_files(folder, site_yml, files, findings)
    mapped = bool(tiles or files or folder.list("gis"))
    if not (mapped or settings.terrain.base_map or "zoning" in schemes.files):
        return None, None, _layout_files(folder, files)
    if not settings.crs:
        if mapped:
            message = "The site has terrain or GIS files, but no coordinate system to put them in."
            findings.error(
                "gis-crs", message, file="site.yml", column="crs", remedy="Add one, such as crs: EPSG:27700."
            )
        return None, None, ()
    from peatdocs.inputs.gis.layers import extent_of, read_gis
    from peatdocs.inputs.gis.terrain import read_terrain

    # A layer whose entry in site.yml has an error is not read, since it would only give more.
    files = {name: [] if name in data.unread else own for name, own in files.items()}
    gis = read_gis(folder, files, settings, schemes, data.tables, findings)
    extent = gis.extent if gis else extent_of(data.tables.get("probes"), data.tables.get("infrastructure"))
    terrain = read_terrain(folder, tiles, settings, extent, findings) if tiles else None
    return terrain, gis, _layout_files(folder, files)


def _layout_files(folder: SiteFolder, files: Mapping[str, list[LayerFile]]) -> tuple[str, ...]:
    """The names of the files that draw the works, whether or not they could be read.

    These are the files of the roads and the footprints, and any unread file in ``gis/`` whose name suggests works and
    not an old copy of them.
    """
    own = [file.name for layer in _WORKS for file in files.get(layer, ())]
    read = {PurePosixPath(file.name).stem.lower() for layer in files.values() for file in layer}
    # Beside a layout that is read, a folder within gis/ is taken for what that was made from.
    candidates = folder.list("gis") if own else folder.current("gis")
    stems = {name: PurePosixPath(name).stem.lower() for name in candidates}
    unread = [name for name, stem in stems.items() if stem not in read and _SPEAKS_OF_WORKS.search(stem)]
    # A CAD drawing is most likely what the layers were exported from, unless it has the name of one that is missing.
    return (*own, *(name for name in unread if stems[name] in _WORKS or not name.lower().endswith((".dwg", ".dgn"))))
