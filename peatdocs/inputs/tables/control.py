"""The tables of the hazard worksheet, the register by mechanism and construction control."""

from functools import partial

from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.common import ID, score

SIDES = ("stable", "spalling", "squeezing", "collapse")
"""The states of an excavation's sides, from the best."""
INSTRUMENTS = ("marker line", "crack")

_ELEMENT = InputColumn(
    "element",
    Kind.TEXT,
    "The id of an element, floating road, spoil area, cut face or probe, or the name of a section.",
    required=True,
    filled=True,
)
_REMARKS = InputColumn("remarks", Kind.TEXT, "Anything else that was noted.", aliases=("notes", "comments"))


_score = partial(score, required=True, filled=True)

WORKSHEET = InputTable(
    "worksheet",
    "The hazard worksheet of each element. An item that the program can work out needs no row.",
    (
        _ELEMENT,
        InputColumn("item", Kind.INTEGER, "The factor's number, 1 to 42.", required=True, filled=True),
        InputColumn(
            "value",
            Kind.TEXT,
            "A number, a range such as `2.2-6.5` or `<50`, or the scheme's words. `n/a` leaves the item unrated.",
            required=True,
        ),
        InputColumn("rating", Kind.INTEGER, "0 to 3, in place of the scheme's rating.", minimum=0, maximum=3),
        InputColumn(
            "reason", Kind.TEXT, "Why the rating was overridden, or where the value came from.", aliases=("note",)
        ),
    ),
    example="element,item,value,rating,reason\nT1,2,900-1200,,\nT1,18,convex,,\nT1,42,forestry,2,Deep ploughing",
)

MECHANISMS = InputTable(
    "mechanisms",
    "The engineer's scores for each way in which an element could fail. One with no row is 'not assessed'.",
    (
        _ELEMENT,
        InputColumn(
            "mechanism",
            Kind.TEXT,
            "`sliding in peat`, `sliding in clay`, `uplift` or `bog burst`, or its full name or number.",
            required=True,
            filled=True,
        ),
        _score("likelihood_pre", "1 to 5 before mitigation, or 0 if it does not apply.", least=0),
        _score("impact_pre", "1 to 5 before mitigation."),
        _score("likelihood_post", "The likelihood after mitigation.", least=0),
        _score("impact_post", "The impact after mitigation."),
        InputColumn("mitigation", Kind.TEXT, "What brings the risk down."),
    ),
    example="element,mechanism,likelihood_pre,impact_pre,likelihood_post,impact_post,mitigation\n"
    "T1,sliding in peat,3,4,2,4,Place no spoil downhill",
)

RAINFALL = InputTable(
    "rainfall",
    "Rain gauge readings, at any intervals. Include the dry ones, since a time with no reading is a gap.",
    (
        InputColumn(
            "time",
            Kind.TIME,
            "The end of the reading. Where no row has a time of day, each is the total for its date.",
            required=True,
            filled=True,
            aliases=("datetime", "date and time", "timestamp", "ob_end_time", "ob_date", "date"),
        ),
        InputColumn(
            "rain_mm",
            Kind.NUMBER,
            "The rain since the reading before. Empty where the gauge failed.",
            "mm",
            required=True,
            aliases=("rainfall_mm", "rainfall", "precipitation", "prcp_amt"),
            minimum=0,
            maximum=5000,
        ),
        InputColumn(
            "period_hours",
            Kind.NUMBER,
            "The time that the reading covers, if it is known. Any longer wait before it is a gap.",
            minimum=0.001,
            maximum=10_000,
        ),
    ),
    key=("time",),
    split=True,
    example="time,rain_mm\n2026-09-01 09:00,0\n2026-09-01 10:00,2.4",
)

DEFLECTIONS = InputTable(
    "deflections",
    "The deflection of floating roads under a loaded truck. The latest test at each place counts.",
    (
        InputColumn("road", Kind.TEXT, "The road's name.", required=True, filled=True, aliases=("id", "element")),
        InputColumn("chainage_m", Kind.NUMBER, "Distance along it.", "m", required=True, filled=True, minimum=0),
        InputColumn("deflection_mm", Kind.NUMBER, "The deflection.", "mm", required=True, filled=True, minimum=0),
        InputColumn("date", Kind.DATE, "When it was tested. A place that is tested twice needs it."),
        _REMARKS,
    ),
    example="road,chainage_m,deflection_mm,date\nSpur 1,0,8,2026-09-01\nSpur 1,50,14,2026-09-01",
)

MONITORING = InputTable(
    "monitoring",
    "Readings of marker lines and tension cracks. Movement is measured from the first reading of each point.",
    (
        ID,
        InputColumn("kind", Kind.CHOICE, "What is read.", required=True, filled=True, choices=INSTRUMENTS),
        InputColumn("time", Kind.TIME, "When it was read.", required=True, filled=True, aliases=("date",)),
        InputColumn(
            "reading_mm",
            Kind.NUMBER,
            "A post's offset from the line, or a crack's width.",
            "mm",
            required=True,
            filled=True,
        ),
        InputColumn("point", Kind.TEXT, "The post or gauge, where there are several.", aliases=("post",)),
        InputColumn("place", Kind.TEXT, "Where it is. One row of each id is enough."),
    ),
    key=("id", "point", "time"),
    example="id,kind,time,reading_mm,point\nML1,marker line,2026-09-01 08:00,0,A\nML1,marker line,2026-09-02 08:00,3,A",
)

EXCAVATION_RECORDS = InputTable(
    "excavation_records",
    "The daily record of each open excavation.",
    (
        InputColumn("date", Kind.DATE, "The day.", required=True, filled=True),
        InputColumn("place", Kind.TEXT, "The excavation.", required=True, filled=True, aliases=("location", "element")),
        InputColumn("sides", Kind.CHOICE, "The state of the sides.", required=True, filled=True, choices=SIDES),
        InputColumn("weather", Kind.TEXT, "The weather."),
        InputColumn("peat", Kind.TEXT, "The peat that was dug."),
        InputColumn("subsoil", Kind.TEXT, "What lay under it."),
        InputColumn("surface_water", Kind.TEXT, "Water on the surface."),
        InputColumn("groundwater", Kind.TEXT, "Water entering the excavation."),
        InputColumn("measures", Kind.TEXT, "The measures taken.", aliases=("measures_taken",)),
    ),
    example="date,place,sides,weather,measures\n2026-09-01,T1,spalling,Showers,Face battered back",
)

PERMITS = InputTable(
    "permits",
    "Method statements, subcontractors' included, and the permit that each needs before its work starts.",
    (
        ID,
        InputColumn("activity", Kind.TEXT, "The work that it covers.", required=True, filled=True),
        InputColumn("contractor", Kind.TEXT, "Who does the work."),
        InputColumn("reviewed", Kind.DATE, "When it was reviewed."),
        InputColumn("reviewer", Kind.TEXT, "Who reviewed it.", aliases=("reviewed_by",)),
        InputColumn("permitted", Kind.DATE, "When the permit was given."),
        InputColumn("started", Kind.DATE, "When the work started."),
        InputColumn("conditions", Kind.TEXT, "The permit's conditions."),
    ),
    key=("id",),
    example="id,activity,reviewed,permitted,started\nMS-01,Excavation at T1,2026-08-24,2026-08-26,2026-09-01",
)

TABLES = (WORKSHEET, MECHANISMS, RAINFALL, DEFLECTIONS, MONITORING, EXCAVATION_RECORDS, PERMITS)
