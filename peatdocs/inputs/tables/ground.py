"""The tables of the ground investigation."""

from dataclasses import replace

from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.common import CRS, EASTING, ID, NORTHING, STRENGTH_NAMES

_PIT = InputColumn(
    "pit",
    Kind.TEXT,
    "The pit's name.",
    required=True,
    filled=True,
    aliases=("pit id", "trial pit", "hole", "hole id", "id", "name", "location"),
)

VANES = InputTable(
    "vanes",
    "Shear vane readings.",
    (
        ID,
        InputColumn(
            "depth_m",
            Kind.NUMBER,
            "Depth of the test.",
            "m",
            required=True,
            filled=True,
            aliases=("test depth",),
            minimum=0,
        ),
        InputColumn(
            "cu_kpa",
            Kind.NUMBER,
            "Peak undrained strength. `>120` is a reading beyond the gauge.",
            "kPa",
            required=True,
            filled=True,
            aliases=("peak", "peak strength", "vane strength", *STRENGTH_NAMES),
            minimum=0,
            off_scale=True,
        ),
        EASTING,
        NORTHING,
        CRS,
        InputColumn(
            "remoulded_kpa",
            Kind.NUMBER,
            "Remoulded strength.",
            "kPa",
            aliases=("remoulded strength", "residual"),
            minimum=0,
        ),
        InputColumn(
            "in_peat", Kind.BOOLEAN, "`no` for a test in another soil, which is listed but sets no peat strength."
        ),
    ),
    split=True,
    example="id,depth_m,cu_kpa\nV1,0.5,18\nV1,1.0,12",
)

TRIAL_PITS = InputTable(
    "trial_pits",
    "Trial pits and boreholes. Their strata are in `strata.csv`.",
    (
        _PIT,
        EASTING,
        NORTHING,
        CRS,
        InputColumn("date", Kind.DATE, "When it was dug."),
        InputColumn("depth_m", Kind.NUMBER, "Final depth.", "m", minimum=0),
        InputColumn("type", Kind.TEXT, "What kind of hole it is, if it is not a trial pit."),
        InputColumn("level_m", Kind.NUMBER, "Ground level.", "m"),
        InputColumn("sides", Kind.TEXT, "How the sides stood."),
        InputColumn("water_strike_m", Kind.NUMBER, "Depth of the first water strike.", "m", minimum=0),
        InputColumn("water", Kind.TEXT, "What the water did."),
    ),
    key=("pit",),
    example="pit,easting,northing,date,depth_m,sides,water_strike_m,water\nTP1,511250,680420,2026-03-11,2.0,stable,1.5,seepage",
)

STRATA = InputTable(
    "strata",
    "The strata in each trial pit. One of no thickness is rock met at the base.",
    (
        replace(_PIT, help="A pit in `trial_pits.csv`.", refers_to="trial_pits"),
        InputColumn(
            "top_m",
            Kind.NUMBER,
            "Depth to its top.",
            "m",
            required=True,
            filled=True,
            aliases=("from", "depth from", "top depth"),
            minimum=0,
        ),
        InputColumn(
            "base_m",
            Kind.NUMBER,
            "Depth to its base.",
            "m",
            required=True,
            filled=True,
            aliases=("to", "depth to", "base depth", "bottom"),
            minimum=0,
        ),
        InputColumn(
            "material", Kind.TEXT, "The principal soil or rock, which sets the hatching.", required=True, filled=True
        ),
        InputColumn("consistency", Kind.TEXT, "Such as `soft to firm`."),
        InputColumn("colour", Kind.TEXT, "Its colour."),
        InputColumn("qualifiers", Kind.TEXT, "The rest of the description."),
        InputColumn("description", Kind.TEXT, "A whole description, printed in place of the three columns above."),
        InputColumn("von_post", Kind.INTEGER, "Humification, 1 to 10.", minimum=1, maximum=10, prefix="H"),
    ),
    example="pit,top_m,base_m,material,consistency,colour,qualifiers\nTP1,0,1.4,peat,soft,brown,fibrous",
)

PHOTOS = InputTable(
    "photos",
    "Captions for the pictures in `photos/`, in their order. A picture with no row is captioned by its name.",
    (
        InputColumn("photo", Kind.TEXT, "The file's name.", required=True, filled=True, aliases=("file", "filename")),
        InputColumn("caption", Kind.TEXT, "Its caption.", required=True, filled=True),
    ),
    key=("photo",),
    example="photo,caption\nIMG_0412.jpg,Looking north from T1",
)

TABLES = (VANES, TRIAL_PITS, STRATA, PHOTOS)
