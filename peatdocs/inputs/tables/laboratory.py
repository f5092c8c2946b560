"""The table of laboratory results."""

from dataclasses import replace

from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.common import ID, MATERIAL, STRENGTH_NAMES

_RESULTS = (
    InputColumn(
        "moisture_percent",
        Kind.NUMBER,
        "Mass of water, over the dry mass.",
        "%",
        usual=True,
        aliases=("moisture", "moisture content", "water content", "natural moisture content", "mc", "nmc", "w"),
        minimum=0,
        maximum=10_000,
    ),
    InputColumn(
        "organic_percent",
        Kind.NUMBER,
        "Organic matter, over the dry mass.",
        "%",
        aliases=("organic", "organic content", "organic matter", "organic matter content"),
        minimum=0,
        maximum=100,
    ),
    InputColumn(
        "loss_on_ignition_percent",
        Kind.NUMBER,
        "Loss on ignition.",
        "%",
        aliases=("loss on ignition", "loi"),
        minimum=0,
        maximum=100,
    ),
    InputColumn(
        "bulk_density_mg_m3",
        Kind.NUMBER,
        "Bulk density. A unit weight is converted, if its heading says kN/m³.",
        "Mg/m³",
        aliases=("bulk density", "density", "wet density", "unit weight", "bulk unit weight"),
        above=0,
        maximum=3.5,
    ),
    InputColumn(
        "dry_density_mg_m3", Kind.NUMBER, "Dry density.", "Mg/m³", aliases=("dry density",), above=0, maximum=3.5
    ),
    InputColumn(
        "cu_kpa", Kind.NUMBER, "Peak undrained strength.", "kPa", aliases=STRENGTH_NAMES, minimum=0, off_scale=True
    ),
    InputColumn(
        "cohesion_kpa", Kind.NUMBER, "Effective cohesion c′.", "kPa", aliases=("effective cohesion",), minimum=0
    ),
    InputColumn(
        "friction_angle_deg",
        Kind.NUMBER,
        "Effective angle of friction φ′.",
        "°",
        aliases=("phi", "angle of friction"),
        minimum=0,
        below=90,
    ),
)
MEASURED = tuple(column.name for column in _RESULTS)
"""The columns that hold results."""

LABORATORY = InputTable(
    "laboratory",
    "Laboratory results, with a row for each sample or test. Those in AGS files are added to them.",
    (
        replace(ID, help="The hole or probe that the sample is from.", aliases=("hole", "hole id", "pit", *ID.aliases)),
        InputColumn(
            "depth_m",
            Kind.NUMBER,
            "Depth to the top of the sample.",
            "m",
            required=True,
            filled=True,
            aliases=("sample depth", "specimen depth", "top depth"),
            minimum=0,
        ),
        InputColumn(
            "soil",
            Kind.TEXT,
            "Such as `peat` or `clay`. Empty means what the hole's log shows, or peat if it has no log.",
            aliases=("soil type", "stratum", "description"),
        ),
        *_RESULTS,
        InputColumn("test", Kind.TEXT, "The kind of test.", aliases=("test type", "method")),
        InputColumn("remoulded", Kind.BOOLEAN, "`yes` for a remoulded specimen, which is not set against the design."),
        replace(MATERIAL, help="The material in `site.yml` to set it against. For peat, empty means the first peat."),
    ),
    split=True,
    example="id,depth_m,soil,moisture_percent,bulk_density_mg_m3,cu_kpa\nTP1,0.5,peat,840,1.02,11\nTP1,1.6,clay,32,1.90,",
)

TABLES = (LABORATORY,)
