"""The tables of excavations, floating roads, spoil and bunds."""

from dataclasses import replace

from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.common import CU, ELEMENT, ID, MATERIAL, PEAT_DEPTH, SLOPE

SPOIL_KINDS = ("borrow pit", "bunded", "upslope", "floating")
"""From the least risk to the most."""

_SLOPE = replace(SLOPE, required=True)
_ELEMENT = replace(
    ELEMENT,
    help="The element, footprint or road that this is part of, unless `id` is one.",
    required=False,
    filled=False,
)

CUTS = InputTable(
    "cuts",
    "The faces of excavations, each cut down to the base of the peat.",
    (
        ID,
        InputColumn(
            "face_height_m",
            Kind.NUMBER,
            "The vertical thickness of peat that the face cuts through. Empty where it is not known.",
            "m",
            required=True,
            above=0,
            maximum=50,
        ),
        InputColumn(
            "face_angle_deg",
            Kind.NUMBER,
            "The face's angle from the horizontal. Empty where it is not yet chosen.",
            "°",
            required=True,
            minimum=1,
            maximum=90,
        ),
        InputColumn(
            "ground_slope_deg",
            Kind.NUMBER,
            "The rise of the ground and the peat's base behind the face. Empty, it is its part's steepest, or level.",
            "°",
            minimum=0,
            below=90,
        ),
        MATERIAL,
        CU,
        _ELEMENT,
        InputColumn(
            "reported_fos",
            Kind.RANGE,
            "The face's factor as another report gives it, such as `1.45` or `>1.3`, to be audited.",
            minimum=0,
        ),
    ),
    key=("id",),
    example="id,face_height_m,face_angle_deg,ground_slope_deg\nT1,1.4,45,3",
)

FLOATING_ROADS = InputTable(
    "floating_roads",
    "Lengths of road that are to be built on top of the peat.",
    (
        ID,
        PEAT_DEPTH,
        _SLOPE,
        InputColumn(
            "width_m", Kind.NUMBER, "Width of the road's top.", "m", required=True, filled=True, above=0, maximum=200
        ),
        InputColumn(
            "fill_m", Kind.NUMBER, "Thickness of the fill.", "m", required=True, filled=True, minimum=0, maximum=10
        ),
        InputColumn(
            "fill_unit_weight_kn_m3",
            Kind.NUMBER,
            "Unit weight of the fill.",
            "kN/m³",
            required=True,
            filled=True,
            above=0,
            maximum=30,
        ),
        InputColumn(
            "live_load_kpa",
            Kind.NUMBER,
            "The heaviest traffic, before it is factored. A crane is usually taken as 25.",
            "kPa",
            required=True,
            filled=True,
            minimum=0,
            maximum=1000,
        ),
        MATERIAL,
        CU,
        InputColumn("crust_m", Kind.NUMBER, "Thickness of the fibrous crust. Empty means none.", "m", minimum=0),
        InputColumn(
            "crust_cu_kpa", Kind.NUMBER, "The crust's undrained strength. Empty means the peat's.", "kPa", above=0
        ),
        _ELEMENT,
        InputColumn("section", Kind.BOOLEAN, "`no` leaves the road's cross-section out, which is a reservation."),
        InputColumn("load_width_m", Kind.NUMBER, "For the section: the width of the live load.", "m", above=0),
        InputColumn("geogrids", Kind.INTEGER, "For the section: the number of geogrids.", minimum=0, maximum=5),
        InputColumn("geogrid_strength_kn_m", Kind.NUMBER, "For the section: each geogrid's strength.", "kN/m", above=0),
        InputColumn(
            "fill_friction_angle_deg",
            Kind.NUMBER,
            "For the section: φ′ of the fill. Empty means that the fill acts as a load.",
            "°",
            above=0,
            below=60,
        ),
    ),
    key=("id",),
    example="id,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa\nR1,2.5,2,6,0.6,18,15",
)

SPOIL = InputTable(
    "spoil",
    "The places where excavated peat is to be stored.",
    (
        ID,
        InputColumn(
            "kind",
            Kind.CHOICE,
            "How it is stored. `upslope` is against the upper side of a stone road.",
            required=True,
            filled=True,
            choices=SPOIL_KINDS,
        ),
        PEAT_DEPTH,
        _SLOPE,
        InputColumn(
            "placed_depth_m", Kind.NUMBER, "Depth to be placed.", "m", required=True, filled=True, above=0, maximum=50
        ),
        InputColumn("area_m2", Kind.NUMBER, "Plan area, which gives the capacity.", "m²", above=0),
        MATERIAL,
        CU,
        InputColumn("road_gradient_deg", Kind.NUMBER, "For `upslope`: the road's gradient.", "°", minimum=0, below=90),
        _ELEMENT,
    ),
    key=("id",),
    example="id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nS1,floating,1.5,2,1.0,4000",
)

BUNDS = InputTable(
    "bunds",
    "The bunds of spoil areas and of ponds. One that lacks a value it needs is not assessed.",
    (
        replace(ID, help="The spoil area or the pond."),
        InputColumn(
            "height_m",
            Kind.NUMBER,
            "Height of the crest above the ground at the inner toe. 0 says that a pond has no bund.",
            "m",
            required=True,
            minimum=0,
            maximum=20,
        ),
        InputColumn("crest_width_m", Kind.NUMBER, "Width of the crest.", "m", above=0, maximum=100),
        InputColumn("side_slope", Kind.NUMBER, "Both faces: horizontal to 1 vertical.", minimum=0.25, maximum=20),
        replace(MATERIAL, name="fill_material", help="The material in `site.yml` that the bund is built of."),
        replace(MATERIAL, name="spoil_material", help="For spoil: its material in `site.yml`, as placed."),
        InputColumn(
            "length_m",
            Kind.NUMBER,
            "For spoil: how far it reaches up the slope. Empty means its footprint's greatest width.",
            "m",
            above=0,
            maximum=1000,
        ),
        InputColumn(
            "water_depth_m", Kind.NUMBER, "For a pond: the greatest depth of water at the inner toe.", "m", above=0
        ),
        InputColumn(
            "founded", Kind.BOOLEAN, "`yes` if the peat under the bund is replaced with its fill. Empty means no."
        ),
        InputColumn(
            "crest_load_kpa", Kind.NUMBER, "Plant on the crest. Empty means none.", "kPa", minimum=0, maximum=1000
        ),
    ),
    key=("id",),
    example="id,height_m,crest_width_m,side_slope,fill_material,water_depth_m\nPond 1,1.2,3,2,peat,0.8",
)

TABLES = (CUTS, FLOATING_ROADS, SPOIL, BUNDS)
