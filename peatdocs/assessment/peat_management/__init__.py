"""The Peat Management Plan. It works out no volume of its own: all come from the balance that the report gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.peat_management import avoidance, calculator
from peatdocs.assessment.peat_management.spread import BalanceRange, spread_of
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain.balance import LEAST_M3, Balance
from peatdocs.assessment.terrain.excavation import BORROW_PIT, LAYERS, pieces_of, unmeasured
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc import carbon
from peatdocs.inputs.site import Site

_COLUMNS = [
    *("id", "part", "permanent", "area_m2", *LAYERS, "reused_m3"),
    *("volume_m3", "allowance_m3", "mean_depth_m", "construction"),
]
_REUSE = ["id", "use", "area_m2", "depth_m", "factor", "band", "capacity_m3", *LAYERS, "placed_m3", "cover_lacking_m3"]
_SHARES_GROUND = "T********"
"""The relation of two outlines whose insides meet."""


@dataclass(frozen=True)
class PeatManagement(Result):
    """Volumes in m³, as the peat lies in the ground unless they say "as placed", and masses in tonnes."""

    _site: Site
    _error: DepthError | None
    balance: Balance | None
    """None if nothing could be measured."""
    unmeasured: tuple[tuple[str, str], ...]
    """The id and the use of each thing that may dig peat, and has no volume."""
    lacks: str
    """What a site with no balance lacks: the ``method`` itself, ``outlines`` or ``depths``."""

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each use of each footprint and road. What could not be measured has empty volumes, never zeros.

        ``reused_m3`` is how much of a row's peat has somewhere to go. Temporary works put all of theirs back. Permanent
        works share the places for each layer in proportion to what they dig.
        """
        rows = [{"id": name, "part": use, "permanent": True, "construction": ""} for name, use in self.unmeasured]
        if self.balance:
            pieces, wanted, places = self.balance.pieces, self.balance.to_place, self.balance.places
            # Dividing by infinity gives 0 for a layer with nothing to place.
            shared = sum(pieces[layer] * places[layer].sum() / (wanted[layer] or math.inf) for layer in LAYERS)
            measured = pieces.assign(reused_m3=pieces["volume_m3"].mask(pieces["permanent"], shared))
            rows = [*measured[_COLUMNS].to_dict("records"), *rows]  # type: ignore[list-item]
        numbers = [column for column in _COLUMNS if column.endswith(("_m", "_m2", "_m3"))]
        return pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(numbers, float))

    @cached_property
    def dug(self) -> pd.DataFrame:
        """The rows that are dug, and those that could not be measured."""
        return self.table[~self.table["construction"].isin(["floating", "existing", "storage"])]

    @cached_property
    def by_part(self) -> pd.DataFrame:
        """The area and volumes of ``dug``, summed for each use, with the permanent works first."""
        groups = self.dug.dropna(subset="volume_m3").groupby(["permanent", "part"], as_index=False)
        sums = groups[["area_m2", *LAYERS, "volume_m3"]].sum()
        return sums.sort_values(["permanent", "volume_m3"], ascending=False, kind="stable")

    @property
    def totals(self) -> dict[str, float]:
        """The sums of all that is dug."""
        return {column: float(self.dug[column].sum()) for column in ("area_m2", *LAYERS, "volume_m3", "reused_m3")}

    @cached_property
    def spread(self) -> BalanceRange | None:
        """The balance on shallower and on deeper peat. None if the probes do not show the error of the depths."""
        return spread_of(self.balance, self._error) if self.balance else None

    @cached_property
    def by_layer(self) -> pd.DataFrame:
        """For each layer and then for ``all``: what is dug, where it goes, and the range of what is left over."""
        if self.balance is None:
            return pd.DataFrame()
        rows = _by_layer(self.balance)
        spread = self.spread
        for end, balance in (("shallower", spread and spread.shallower), ("deeper", spread and spread.deeper)):
            other = _by_layer(balance) if balance else None
            for column in ("dug", "surplus", "shortfall"):
                rows[f"{column}_{end}_m3"] = math.nan if other is None else other[f"{column}_m3"]
        return rows

    @cached_property
    def depth_classes(self) -> pd.DataFrame:
        """The area of the works in each class of depth, beside the site's."""
        return avoidance.by_class(self.balance, self._site) if self.balance else pd.DataFrame()

    @cached_property
    def in_deep_peat(self) -> pd.DataFrame:
        """The parts that are dug in deep peat, with the greatest volume first."""
        return avoidance.in_deep_peat(self.balance) if self.balance else pd.DataFrame()

    @cached_property
    def carbon(self) -> pd.DataFrame | None:
        """The carbon in the peat that each footprint and road digs.

        None without a dry density and a carbon fraction.
        """
        made_of = self._site.settings.peat_management.carbon
        if made_of is None or self.balance is None:
            return None
        dug = self.table.groupby("id", sort=False)["volume_m3"].sum(min_count=1)
        held = carbon.stock(volume=dug, dry_density=made_of.dry_density_t_m3, carbon_fraction=made_of.carbon_fraction)
        columns = {"peat_m3": dug.to_numpy(), "carbon_t": held, "co2_t": held * carbon.CO2_PER_CARBON}
        return pd.DataFrame({"id": dug.index, **columns})

    @property
    def carbon_t(self) -> float | None:
        """The carbon in all of the balance's ``peat_m3``. It is a stock, and not an emission."""
        return None if self.carbon is None else float(self.carbon["carbon_t"].sum())

    @property
    def co2_t(self) -> float | None:
        """The same stock, as the mass of CO₂ that holds that much carbon."""
        return None if self.carbon is None else float(self.carbon["co2_t"].sum())

    @cached_property
    def for_calculator(self) -> pd.DataFrame:
        """The numbers, lengths, areas and volumes that a carbon calculator asks for."""
        return calculator.quantities(self.balance, self.unmeasured) if self.balance else pd.DataFrame()

    @cached_property
    def used(self) -> pd.DataFrame:
        """The places that are given any peat."""
        places = self.balance.places if self.balance else pd.DataFrame(columns=_REUSE)
        return places[places["placed_m3"] >= LEAST_M3]

    @property
    def empty_pits(self) -> list[str]:
        """The borrow pits of the layout that nothing is proposed to fill."""
        if self.balance is None:
            return []
        outlines = self.balance.places["outline"].dropna()
        pits = (piece for piece in self.balance.excavator.pieces if piece.part == BORROW_PIT and piece.permanent)
        return [
            pit.owner.id
            for pit in pits
            if not any(pit.outline.relate_pattern(each, _SHARES_GROUND) for each in outlines)
        ]

    @property
    def has_places_to_draw(self) -> bool:
        """Whether anything that takes peat has an outline."""
        balance = self.balance
        return bool(balance and (balance.places["outline"].notna().any() or balance.reinstated_m3 >= LEAST_M3))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``peat_management.csv``, and those of the plan's other tables that the site has."""
        others = {
            "peat_reuse": self.balance.places[_REUSE] if self.balance else None,
            "peat_layers": self.by_layer,
            "peat_avoidance": self.depth_classes,
            "carbon": self.carbon,
            "carbon_calculator": self.for_calculator,
        }
        given = {stem: rows for stem, rows in others.items() if rows is not None and len(rows)}
        return {"peat_management": self.table, **given}

    def layers(self) -> Mapping[str, GisLayer]:
        """The places for peat that have outlines."""
        if self.balance is None:
            return {}
        places = self.balance.places
        drawn = places[[outline is not None and not outline.is_empty for outline in places["outline"]]]
        return {"peat_reuse": GisLayer(drawn["outline"].to_numpy(), drawn[_REUSE])} if len(drawn) else {}


def assess(work: Work) -> PeatManagement:
    """Take the balance as it is. A site that has none still gets a plan, which says what it lacks."""
    site, layout, balance = work.site, work.of(Layout), work.find(Balance)
    if balance:
        missing, lacks = balance.unmeasured, ""
    else:
        pieces = pieces_of(site, layout)
        missing = (*((piece.owner.id, piece.part) for piece in pieces if piece.dug), *unmeasured(site, layout, pieces))
        lacks = "depths" if pieces else "outlines"
        if not site.settings.peat_balance.enabled:
            lacks = "method"
    plan = PeatManagement(site, work.find(DepthError), balance, missing, lacks)
    _report(plan, work)
    return plan


def _by_layer(balance: Balance) -> pd.DataFrame:
    """A row for each layer and one for ``all``: the volumes in m³ that are dug, reinstated and placed elsewhere.

    The surplus is peat with nowhere to go, and the shortfall is room with no peat to fill it. Both are as placed.
    """
    pieces, places = balance.pieces, balance.places
    unfilled = {"acrotelm_m3": places["top_left_m3"].sum(), "catotelm_m3": places["lower_left_m3"].sum()}
    rows = pd.DataFrame(
        {
            "layer": layer.removesuffix("_m3").replace("_", " "),
            "dug_m3": pieces[layer].sum(),
            "reinstated_m3": pieces[layer][~pieces["permanent"]].sum(),
            "to_place_m3": balance.to_place[layer],
            "placed_m3": places[layer].sum(),
            "surplus_m3": max(balance.to_place[layer] - places[layer].sum(), 0.0),
            "shortfall_m3": unfilled.get(layer, 0.0),
        }
        for layer in LAYERS
    )
    whole = pd.DataFrame([{"layer": "all", **rows.drop(columns="layer").sum()}])
    return pd.concat([rows, whole], ignore_index=True)


def _report(plan: PeatManagement, work: Work) -> None:
    def warn(message: str, remedy: str) -> None:
        work.findings.warning("peat-plan-incomplete", message, file="site.yml", column="peat_management", remedy=remedy)

    if plan.balance is None:
        remedies = {
            "method": "Remove enabled: false from peat_balance.",
            "outlines": "Add the layers footprints and roads to gis/.",
            "depths": "Add probes with positions along the works.",
        }
        warn("The Peat Management Plan has no volumes, since nothing could be measured.", remedies[plan.lacks])
        return
    if names := plan.balance.without_shape:
        warn(f"The plan cannot count what is dug for {formats.listed(names)}.", "Draw a footprint or a line for each.")
    if unprobed := plan.balance.incomplete:
        warn(f"The plan has only an allowance for some of {formats.listed(unprobed)}.", "Probe that ground.")
