"""The tables of places whose stability is assessed, and their risk registers."""

from dataclasses import replace

from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.common import CRS, CU, EASTING, ELEMENT, ID, MATERIAL, NORTHING, PEAT_DEPTH, SLOPE, score

_LOCATION = (
    SLOPE,
    InputColumn("survey", Kind.TEXT, "The survey. A location is known by its id and survey together."),
    CRS,
    MATERIAL,
    CU,
    InputColumn(
        "base_slope_deg",
        Kind.NUMBER,
        "Slope of the peat's base. The steeper slope is used.",
        "°",
        minimum=0,
        below=90,
        precision=True,
    ),
    InputColumn(
        "base_reached",
        Kind.BOOLEAN,
        "`no` if the probe stopped in peat, so that the depth is a lower bound.",
        aliases=("base reach", "base proven"),
    ),
    *(
        InputColumn(
            f"reported_{analysis}_{condition}",
            Kind.NUMBER,
            f"The {analysis} factor for condition {condition} as another report gives it, to be audited.",
            minimum=0,
            precision=True,
        )
        for analysis in ("undrained", "drained")
        for condition in (1, 2)
    ),
)

PROBES = InputTable(
    "probes",
    "Peat depth probes.",
    (
        replace(
            ID,
            help="Its name. With no such column, the rows are numbered.",
            required=False,
            usual=True,
            aliases=(*ID.aliases, "station id", "station", "pt id", "sample id", "objectid", "fid"),
        ),
        EASTING,
        NORTHING,
        PEAT_DEPTH,
        *_LOCATION,
    ),
    key=("id", "survey"),
    split=True,
    example="id,easting,northing,peat_depth_m,slope_deg\nP1,511200,680400,1.2,4\nP2,511300,680400,No peat,\n"
    "P3,511250,680440,1.4,3\nP4,511200,680500,0.9,6\nP5,511300,680500,0.5,8",
)

INFRASTRUCTURE = InputTable(
    "infrastructure",
    "The elements of the development, each with its design depth and slope. A list of names and positions is enough.",
    (
        replace(ID, aliases=("element", "element id", *ID.aliases, "turbine", "wtg", "wtg id", "wtg no")),
        InputColumn(
            "kind",
            Kind.TEXT,
            "turbine, road, pond, borrow pit, compound or any other. With no such column, each is a turbine where "
            "its id, the heading of the ids, the sheet's name or the file's name says so, and otherwise an `element`.",
            usual=True,
            filled=True,
            aliases=("type", "element type"),
        ),
        EASTING,
        NORTHING,
        replace(PEAT_DEPTH, required=False, usual=True),
        *_LOCATION,
        InputColumn(
            "depth_min_m",
            Kind.NUMBER,
            "The shallowest peat found at the element.",
            "m",
            aliases=("min depth", "min peat depth"),
            minimum=0,
        ),
        InputColumn(
            "depth_max_m",
            Kind.NUMBER,
            "The deepest peat found at the element.",
            "m",
            aliases=("max depth", "max peat depth"),
            minimum=0,
        ),
        InputColumn(
            "watercourse_distance_m",
            Kind.RANGE,
            "Distance to the nearest watercourse, or a band such as `100 - 150` or `< 50`. It sets the impact.",
            "m",
            aliases=("distance to watercourse",),
            minimum=0,
        ),
        InputColumn("sensitive", Kind.BOOLEAN, "`yes` in an environmentally sensitive area."),
        InputColumn("reported_rating_pre", Kind.TEXT, "The rating before controls as another report gives it."),
        InputColumn("reported_rating_post", Kind.TEXT, "The rating after controls as another report gives it."),
    ),
    key=("id",),
    example="id,kind,easting,northing,peat_depth_m,slope_deg,watercourse_distance_m\nT1,turbine,511250,680420,1.4,3,120",
)

RISK = InputTable(
    "risk",
    "The engineer's scores for each element's risk register. A factor with no row is 'not assessed'.",
    (
        replace(ELEMENT, help=f"{ELEMENT.help} `all` scores every one that has no score of its own for the factor."),
        InputColumn("factor", Kind.INTEGER, "2 to 11. Factor 1 is computed.", required=True, filled=True),
        InputColumn("factor_name", Kind.TEXT, "The factor in words, as a reminder. It is not used."),
        score("probability_pre", "1 to 5 before controls, or 0 if it does not apply.", least=0, required=True),
        score("probability_post", "The same after controls.", least=0, required=True),
        InputColumn("observation", Kind.TEXT, "What was seen."),
        InputColumn("controls", Kind.TEXT, "The controls for this factor."),
        score("impact_pre", "1 to 5, in place of the impact from the distance to a watercourse."),
        score("impact_post", "The same after controls. Empty means unchanged."),
    ),
    key=("element", "factor"),
    example="element,factor,probability_pre,probability_post,observation,controls\n"
    "T1,3,3,2,Ponded in drains,Clear the drains",
)

TABLES = (PROBES, INFRASTRUCTURE, RISK)
