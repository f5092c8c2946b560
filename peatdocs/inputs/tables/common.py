"""Columns that several tables share."""

from peatdocs.inputs.tables.columns import InputColumn, Kind

_NAMED = ("probe", "point", "location", "test", "vane", "hole", "turbine")
ID = InputColumn(
    "id",
    Kind.TEXT,
    "Its name.",
    required=True,
    filled=True,
    aliases=(
        *(f"{thing} {word}" for thing in _NAMED for word in ("id", "no", "number", "ref", "name")),
        *("name", "ref", "reference", "probe", "point", "waypoint", "ident", "label", "location", "no", "number"),
        "turbine no./waypoint",
    ),
)
ELEMENT = InputColumn(
    "element", Kind.TEXT, "The id of an element, a footprint or a road.", required=True, filled=True, refers_to="works"
)
EASTING = InputColumn(
    "easting",
    Kind.NUMBER,
    "Easting in the site's grid, or the row's own.",
    "m",
    aliases=("eastings", "east", "x", "e", "x coord", "x coordinate", "point x"),
)
NORTHING = InputColumn(
    "northing",
    Kind.NUMBER,
    "Northing in the same grid.",
    "m",
    aliases=("northings", "north", "y", "n", "y coord", "y coordinate", "point y"),
)
LATITUDE = InputColumn(
    "latitude",
    Kind.NUMBER,
    "North positive. In WGS 84, unless `crs` names another datum.",
    "°",
    aliases=("lat", "gps latitude"),
    minimum=-90,
    maximum=90,
)
LONGITUDE = InputColumn(
    "longitude",
    Kind.NUMBER,
    "West negative.",
    "°",
    aliases=("lon", "long", "lng", "gps longitude"),
    minimum=-180,
    maximum=180,
)
GRID_REF = InputColumn(
    "grid_ref",
    Kind.TEXT,
    "A lettered British or Irish reference, such as `NN 50100 50100`, for a row with no coordinates.",
    aliases=(
        *("grid reference", "ngr", "os grid ref", "os grid reference", "os ref", "osgr", "national grid reference"),
        *("irish grid ref", "irish grid reference", "grid square"),
    ),
)
CRS = InputColumn(
    "crs",
    Kind.TEXT,
    "This row's grid, if it is not the site's, such as `EPSG:2157`.",
    aliases=("epsg", "coordinate system"),
)
PEAT_DEPTH = InputColumn(
    "peat_depth_m",
    Kind.DEPTH,
    "Depth to the base of the peat. 0 or `No peat` where there is none; empty where it is not known.",
    "m",
    required=True,
    aliases=("depth", "depth of peat", "probe depth", "probed depth", "peat thickness", "depth to base", "peat"),
    minimum=0,
    precision=True,
)
SLOPE = InputColumn(
    "slope_deg",
    Kind.NUMBER,
    "Slope of the ground.",
    "°",
    aliases=("slope angle", "ground slope", "surface slope", "gradient"),
    minimum=0,
    below=90,
    precision=True,
)
MATERIAL = InputColumn("material", Kind.TEXT, "A material in `site.yml`. Empty means the first.", refers_to="materials")
STRENGTH_NAMES = (
    "su",
    "undrained shear strength",
    "undrained shear strength cu",
    "undrained strength",
    "shear strength",
)
CU = InputColumn(
    "cu_kpa",
    Kind.NUMBER,
    "This row's undrained strength, in place of the material's.",
    "kPa",
    aliases=STRENGTH_NAMES,
    above=0,
)


def score(name: str, help_text: str, *, least: int = 1, required: bool = False, filled: bool = False) -> InputColumn:
    """A probability or an impact, which a risk matrix takes up to 5."""
    return InputColumn(name, Kind.INTEGER, help_text, required=required, filled=filled, minimum=least, maximum=5)
