from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyogrio
import pytest
import rasterio
import shapely
from pyogrio import raw

from peatdocs.assessment.results import GisLayer, Result
from peatdocs.calc.terrain.grid import Grid
from peatdocs.errors import OutputError
from peatdocs.publish.office import gis
from peatdocs.publish.outputs import explained
from tests.support import PROBES, assessed, make_site


@dataclass(frozen=True)
class Mapped(Result):
    def layers(self):
        zones = [shapely.box(0, 0, 2, 2), shapely.multipolygons([shapely.box(5, 5, 6, 6), shapely.box(8, 8, 9, 9)])]
        attributes = {
            "name": ["Mór\x00", None],
            "count": pd.array([1, None], dtype="Int64"),
            "wet": pd.array([None, True], dtype="boolean"),
            "day": pd.to_datetime(["2026-03-11", None]),
        }
        return {"zones": GisLayer(zones, pd.DataFrame(attributes)), "empty": GisLayer([], pd.DataFrame())}

    def rasters(self):
        return {"surface": Grid(np.array([[1.5, np.nan], [np.inf, 4.0]]), 511000, 680020, 10)}


@pytest.fixture
def assessment(tmp_path):
    found = assessed(make_site(tmp_path, {"probes.csv": PROBES + "Flat,511400,680400,1,0\nLost,,,1,3"}))
    return replace(found, results={**found.results, "mapped": Mapped()})


def layer(path, name):
    meta, _, shapes, fields = raw.read(path, layer=name)
    return meta, shapely.from_wkb(shapes), pd.DataFrame(dict(zip(meta["fields"], fields, strict=True)))


def test_every_layer_is_written_with_its_grid_and_attributes(assessment, tmp_path):
    gis.write_layers(assessment, path := tmp_path / "site.gpkg")
    kinds = dict(pyogrio.list_layers(path))
    assert (kinds["probes"], kinds["zones"], "empty" in kinds) == ("Point", "MultiPolygon", False)
    meta, points, probes = layer(path, "probes")
    assert (meta["crs"], points[0].coords[0]) == ("EPSG:2157", (511200, 680400))
    assert probes["governing"].tolist() == assessment.results["stability"].located["governing"].tolist()
    _, zones, attributes = layer(path, "zones")
    assert shapely.area(zones).tolist() == [4, 2]
    assert attributes.isna().to_numpy().tolist() == [[False, False, True, False], [True, True, False, True]]


def test_a_surface_lies_where_it_belongs_and_keeps_its_gaps(assessment, tmp_path):
    gis.write_rasters(assessment, tmp_path / "rasters")
    with rasterio.open(tmp_path / "rasters" / "surface.tif") as tif:
        assert (tif.crs.to_epsg(), tuple(tif.bounds)) == (2157, (511000, 680000, 511020, 680020))
        assert tif.read(1, masked=True).tolist() == [[1.5, None], [np.inf, 4.0]]


def test_the_sites_own_layers_are_there_too(tmp_path):
    boundary = shapely.box(511000, 680000, 512000, 681000)
    crs = '"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2157"}}'
    feature = f'{{"type": "Feature", "properties": {{}}, "geometry": {shapely.to_geojson(boundary)}}}'
    text = f'{{"type": "FeatureCollection", {crs}, "features": [{feature}]}}'
    gis.write_layers(assessed(make_site(tmp_path, {"gis/boundary.geojson": text})), tmp_path / "site.gpkg")
    assert layer(tmp_path / "site.gpkg", "boundary")[1][0].equals(boundary)


def test_a_site_without_coordinates_has_no_geopackage(tmp_path):
    site = make_site(tmp_path, {"probes.csv": "id,peat_depth_m,slope_deg\nA,1,3"}, crs=None)
    gis.write_layers(assessed(site), tmp_path / "site.gpkg")
    assert not (tmp_path / "site.gpkg").exists()


def test_a_full_temporary_folder_is_named_although_gdal_does_not_say_so(slieveacurry, tmp_path, monkeypatch):
    def refuse(*_):
        raise RuntimeError("Failed to commit transaction")

    monkeypatch.setattr(gis, "_write_layer", refuse)
    monkeypatch.setattr(gis, "is_full", lambda _: True)
    with pytest.raises(OutputError, match="temporary folder"), explained(tmp_path):
        gis.write_layers(slieveacurry, tmp_path / "site.gpkg")
