"""The worst places under each mapped floating road or platform, as rows like those of ``floating_roads.csv``."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from peatdocs.assessment.earthworks.road_checks import MODES, checked, load_of, peat_of, results_of
from peatdocs.assessment.earthworks.with_soils import bank_demand
from peatdocs.assessment.infinite_slope.cases import SOIL, STEEPEST_DEG
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.footing import ALIKE_DEG, ALIKE_M
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc import infinite_slope
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.settings.earthworks import RoadDesign


def rows_of(typed: Sequence[Row], work: Work) -> list[Row]:
    """A row for each of the worst few places under each floating road or platform, for each of its designs.

    A design is the same all along a road, so only the ground can make one place worse than another. For each design,
    the first row is the place with the lowest factor, and ``governs``. It has the part's own id, unless another row has
    that already. The rest have their chainage after that id.
    """
    settings, layout = work.site.settings, work.of(Layout)
    floating = [part for part in layout.parts if part.floating and part.drawn is not None]
    surveyed = [part for part in floating if part.id in layout.footings]
    taken = Counter(row["id"] for row in typed)
    rows = []
    for part in surveyed:
        for design in designs_of(part, typed, work):
            samples = layout.footings[part.id].samples
            if soil := design.pop("named_soil", None):
                samples = pd.concat([samples, samples.assign(**soil)], ignore_index=True)
            for number, place in enumerate(_worst_places(samples, design, settings)):
                governs = number == 0
                where = f"{place['chainage_m']:.0f} m" if part.road else "as mapped"
                name = part.id if governs and part.id not in taken else f"{part.id} ({where})"
                # Two places across a road share a chainage, and so may two designs.
                taken[name] += 1
                if taken[name] > 1:
                    name += f" no. {taken[name]}"
                own = {"id": name, "element": part.id, "part": part.id, "governs": governs, "mapped": True}
                rows.append({"needs_section": True, **design, **place, **own})
    return rows


def designs_of(part: Part, typed: Sequence[Row], work: Work) -> list[Row]:
    """The designs (fill, live load, crust and so on) that a mapped floating part is checked for.

    A road takes the site's ``floating_roads.design``, and also that of any ``typed`` row with its name. Without the
    site's design it has none, and so is not assessed. A footprint may carry a crane, so it takes only its own rows.
    A cu that is typed in one of those holds for all the footprint, as ``most_cu_kpa``. A material that one
    names is tried all over it too, as ``named_soil``.
    """
    keys = (*RoadDesign.model_fields, "width_m", "file", "line")
    if not part.road:
        return [
            {key: row[key] for key in keys}
            | ({"most_cu_kpa": row["cu_kpa"]} if row["own_cu"] else {})
            | ({"named_soil": {key: row[key] for key in ("material", *SOIL)}} if row["names_material"] else {})
            for row in typed
            if row["part"] == part.id
        ]
    if (design := work.site.settings.floating_roads.design) is None:
        return []
    file, line = work.site.lines.get("floating_roads.design", ("site.yml", None))
    given = {key: math.nan if value is None else value for key, value in design.model_dump().items()}
    names = {part.id.casefold(), part.within.casefold()}
    own = [{key: row[key] for key in keys} for row in typed if row["id"].casefold() in names]
    return [{**given, "width_m": part.width_m, "file": file, "line": line}, *own]


def factors_over(samples: pd.DataFrame, design: Row, settings: Settings) -> tuple[Array, Array]:
    """For a design at each of many places on peat: the factor against sliding, and the lowest of the three.

    The search for a better line for a road asks for these at very many places. So bearing and extrusion, which do not
    depend on the slope, are worked out only once for each soil and each centimetre of depth, rounded up.
    """
    samples = _capped(samples, design)
    load = float(load_of(design, design["live_load_kpa"], settings))
    sliding = _sliding(samples.assign(slope_deg=np.minimum(samples["slope_deg"], STEEPEST_DEG)), load)
    depth = np.ceil(samples["peat_depth_m"].to_numpy(float) * 100) / 100
    ground = np.column_stack([depth, samples[["unit_weight_kn_m3", "cu_kpa"]].to_numpy(float)])
    distinct, which = np.unique(ground, axis=0, return_inverse=True)
    on_the_flat = []
    for values in distinct.tolist():
        place = dict(zip(("peat_depth_m", "unit_weight_kn_m3", "cu_kpa"), values, strict=True))
        peat = peat_of(place | crust_at(place, design))
        on_the_flat.append(checked(peat, design | {"slope_deg": 0.0}, load, settings)["governing"])
    return sliding, np.minimum(sliding, floats(on_the_flat)[which.ravel()])


def _worst_places(samples: pd.DataFrame, design: Row, settings: Settings) -> list[Row]:
    """The place with the lowest factor, and any other that is the worst for a result, or is the steepest or deepest.

    A road with no peat at all gets one place, to say so. There are none if the ground is not known, or if some of the
    peat has no cu, and the road is then not assessed.
    """
    # A place that is far from any probe can fail a road, but is no evidence that it passes.
    known = samples[samples["probed"] | samples["band"].isin(SHORT)]
    in_peat = known[(known["peat_depth_m"] > 0) & known["slope_deg"].notna()]
    if in_peat.empty:
        bare = bool((samples["band"] == Band.NO_PEAT).all())
        return [_place(row, design) for row in records(samples[:1])] if bare else []
    if in_peat["cu_kpa"].isna().any():
        return []
    in_peat = _capped(in_peat, design)
    in_peat = in_peat.assign(slope_deg=np.minimum(in_peat["slope_deg"], STEEPEST_DEG))
    load = float(load_of(design, design["live_load_kpa"], settings))
    candidates = dict.fromkeys(_candidates(in_peat, load))
    places = [_place(row, design) for row in records(in_peat.loc[list(candidates)])]
    found = [checked(peat_of(place), design | place, load, settings) for place in places]
    factors = np.array([[each[mode] for mode in MODES] for each in found])
    # The first three candidates are always kept. Each soil's own deepest is kept only if it is the worst for a check.
    lowest = int(factors.min(axis=1).argmin())
    worst_for_each_check = factors.argmin(axis=0).tolist()
    always_kept = range(len(places))[:3]
    wanted = dict.fromkeys([lowest, *worst_for_each_check, *always_kept])
    for_section = records(in_peat.iloc[[int((bank_demand(in_peat) / in_peat["cu_kpa"]).round(9).argmax())]])
    kept: list[Row] = []
    for place in (*(places[index] for index in wanted), _place(for_section[0], design)):
        if not any(_covers(earlier, place) for earlier in kept):
            kept.append(place)
    return kept + _for_cautions(in_peat, kept, design, settings)


def _for_cautions(ground: pd.DataFrame, kept: list[Row], design: Row, settings: Settings) -> list[Row]:
    """The places that are needed besides those ``kept``, and that take no section.

    One allows less live load than any of those. The other is where a weak layer would do most harm, if the road passes
    only without it.
    """
    rules = settings.floating_roads
    load = float(load_of(design, design["live_load_kpa"], settings))
    others = records(ground.loc[list(dict.fromkeys(_candidates_for_cautions(ground, load, settings)))])
    places = [*kept, *(_place(row, design) for row in others)]
    found = pd.DataFrame([results_of(design | place | {"load_kpa": load}, settings) for place in places])
    # Each is rounded as it is printed, so that a place that is kept already wins a near tie.
    wanted = [np.floor(found["max_live_load_kpa"].fillna(-1) * 10).argmin()]
    if found["governing"].min() >= rules.acceptable_fos and found["governing_weak"].min() < rules.acceptable_fos_weak:
        wanted.append(np.floor(found["governing_weak"] * 100).argmin())
    return [places[index] | {"needs_section": False} for index in dict.fromkeys(wanted) if index >= len(kept)]


def _candidates_for_cautions(rows: pd.DataFrame, load: float, settings: Settings) -> Iterator[object]:
    """The index of each place that could allow the least load, or be the worst on a weak layer.

    A weak layer is most of the depth where the peat is thin, so bearing may then be worst at a soil's thinnest.
    """
    on_weak_layer = _sliding(rows.assign(cu_kpa=np.minimum(rows["cu_kpa"], settings.weak_layer.cu_kpa)), load)
    # The factor against sliding is inversely proportional to the weight on the base.
    weight = rows["unit_weight_kn_m3"] * rows["peat_depth_m"]
    greatest_load = _sliding(rows, load) / settings.floating_roads.acceptable_fos * (weight + load) - weight
    yield from (rows.index[int(on_weak_layer.argmin())], greatest_load.idxmin())
    depths = rows.groupby(["cu_kpa", "unit_weight_kn_m3"])["peat_depth_m"]
    yield from (*depths.idxmin(), *depths.idxmax())


def _capped(samples: pd.DataFrame, design: Row) -> pd.DataFrame:
    """The samples, with their cu capped at any that is typed for a footprint, and at that of the design's crust.

    The checks suppose that a crust is at least as strong as the peat, since bearing takes the mean of the two. A typed
    row with a weaker one is refused, with the advice to give the lower strength as its cu, and this does the same for
    the mapped ground.
    """
    most = design.get("most_cu_kpa", math.inf)
    if design["crust_m"] > 0 and design["crust_cu_kpa"] > 0:
        most = min(most, design["crust_cu_kpa"])
    return samples.assign(cu_kpa=np.minimum(samples["cu_kpa"], most))


def _sliding(rows: pd.DataFrame, load: float) -> Array:
    """The factor against sliding at each place, under a road's load in kPa."""
    return infinite_slope.undrained(
        cu=rows["cu_kpa"],
        unit_weight=rows["unit_weight_kn_m3"],
        depth=rows["peat_depth_m"],
        slope_deg=rows["slope_deg"],
        surcharge=load,
    )


def _candidates(rows: pd.DataFrame, load: float) -> Iterator[object]:
    """The index of each place that could govern: the worst for sliding, steepest, deepest, and each soil's deepest.

    The factors for bearing and extrusion only fall with depth, so each soil is worst for them where it is deepest.
    """
    sliding = _sliding(rows, load)
    # Of places that tie, the one that is worst for sliding is taken, whichever way the road is drawn.
    worst_first = np.argsort(sliding.round(9), kind="stable")
    rows = rows.iloc[worst_first].round({"peat_depth_m": 6, "slope_deg": 6})
    yield from (rows.index[0], rows["slope_deg"].idxmax(), rows["peat_depth_m"].idxmax())
    yield from rows.groupby(["cu_kpa", "unit_weight_kn_m3"])["peat_depth_m"].idxmax()


def _place(sample: Row, design: Row) -> Row:
    """The ground at one sample, with the design's crust, under the columns that a typed road has."""
    keys = ("chainage_m", "peat_depth_m", "depth_lower_bound", "slope_deg", "material", *SOIL)
    return {key: sample[key] for key in keys} | crust_at(sample, design)


def crust_at(sample: Row, design: Row) -> Row:
    """The design's crust at one place: no thicker than the peat, and as strong as the peat if no strength is given."""
    crust = min(float(np.nan_to_num(design["crust_m"])), sample["peat_depth_m"])
    own = not math.isnan(design["crust_cu_kpa"])
    return {"crust_m": crust, "crust_cu_kpa": design["crust_cu_kpa"] if own else sample["cu_kpa"], "own_crust_cu": own}


def _covers(first: Row, second: Row) -> bool:
    """Whether the first place is as bad as the second: no stronger, no lighter, and about as deep and as steep."""
    return bool(
        first["cu_kpa"] <= second["cu_kpa"]
        and first["unit_weight_kn_m3"] >= second["unit_weight_kn_m3"]
        and first["peat_depth_m"] >= second["peat_depth_m"] - ALIKE_M
        and first["slope_deg"] >= second["slope_deg"] - ALIKE_DEG
    )
