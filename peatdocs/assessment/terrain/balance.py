"""The peat dug for the works, against the room in the places that can take it.

This is the one calculation behind the stability report's balance and the Peat Management Plan.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain import storage
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.excavation import LAYERS, VOLUMES, Excavator, pieces_of, unmeasured
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.terrain.volumes import DepthAt, Dig
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.wording import quoted

LEAST_M3 = 0.5
"""A volume under this is printed as none, and so counts as none."""


@dataclass(frozen=True)
class Balance(Result):
    """The peat balance: what the works dig, the places that can take it, and whether they have room.

    Volumes are in m³, as the peat lies in the ground unless they say "as placed", which is after bulking.
    """

    excavator: Excavator
    digs: tuple[Dig, ...]
    """The samples of the ground under each of the excavator's pieces."""
    rooms: pd.DataFrame
    """The places that may take peat, before any is put in them."""
    unmeasured: tuple[tuple[str, str], ...]
    """The id and the use of what is left out, for want of a footprint or a line."""
    base_not_reached: tuple[str, ...]
    """The parts that are dug near a probe which stopped short of the base of the peat, or to such a design depth."""

    # What is dug

    @cached_property
    def pieces(self) -> pd.DataFrame:
        """A row for each use of each footprint and road. Floating and existing works and spoil areas dig nothing."""
        return self.excavator.table(self.digs)

    @cached_property
    def table(self) -> pd.DataFrame:
        """The same, with a row for each footprint and road."""
        return pd.DataFrame([self._whole(rows) for _, rows in self.pieces.groupby("id", sort=False)])

    def total(self, column: str) -> float:
        """The sum of a column of ``table``."""
        return float(self.table[column].sum())

    @property
    def totals(self) -> dict[str, float]:
        """The sum of each column of volume."""
        return {column: self.total(column) for column in VOLUMES}

    @property
    def peat_m3(self) -> float:
        """All that is dug: peaty soil and peat, permanent and temporary, with the batters and ``allowance_m3``."""
        return self.total("volume_m3")

    @property
    def deep_peat_m3(self) -> float:
        """The part of that where the peat is known to be deeper than ``coverage.deep_peat_m``, to its full depth."""
        return self.total("deep_m3")

    @property
    def deep_peat_area_m2(self) -> float:
        """The area that is dug in that deep peat, within the outlines."""
        return self.total("deep_area_m2")

    @property
    def allowance_m3(self) -> float:
        """The part of ``peat_m3`` that is worked from an assumed depth, since the true one is not known."""
        return self.total("allowance_m3")

    @property
    def stand_in_m(self) -> float:
        """The least depth that is assumed where none is known."""
        return self.excavator.stand_in_m

    @property
    def per_decimetre_m3(self) -> float:
        """What a further 0.1 m of depth adds within the outlines alone."""
        return 0.1 * float(self.pieces["area_m2"][self.pieces["volume_m3"] > 0].sum())

    @property
    def widenings(self) -> list[Row]:
        """Each upgraded road's ``id``, with its width ``before_m`` and ``after_m``."""
        rules = self.excavator.settings.peat_balance
        roads = (piece.owner for piece in self.excavator.pieces if piece.construction == "upgraded")
        return [
            {"id": road.id, "before_m": rules.width_before(road.road, road.within, road.id), "after_m": road.width_m}
            for road in roads
        ]

    def with_error(self, error_at: DepthAt) -> Self:
        """The balance that there would be if this amount, in m, were added to the depth at each place."""
        return replace(self, digs=tuple(self.excavator.digs(error_at)))

    # Where it goes

    @property
    def bulking(self) -> float:
        """The volume placed for each cubic metre dug."""
        return self.excavator.settings.peat_balance.bulking

    @property
    def reinstated_m3(self) -> float:
        """What is dug for temporary works, which goes back where it came from."""
        return float(self.pieces["volume_m3"][~self.pieces["permanent"]].sum())

    @cached_property
    def to_place(self) -> dict[str, float]:
        """What the permanent works dig of each layer, as placed."""
        permanent = self.pieces[self.pieces["permanent"]]
        return {layer: float(permanent[layer].sum()) * self.bulking for layer in LAYERS}

    @property
    def placed_m3(self) -> float:
        """The volume that needs a new place, as placed."""
        return sum(self.to_place.values())

    @cached_property
    def places(self) -> pd.DataFrame:
        """Each verge, restoration outline, borrow pit and spoil area, with what it takes of each layer, as placed."""
        return storage.filled(self.rooms, **{layer.removesuffix("_m3"): m3 for layer, m3 in self.to_place.items()})

    @property
    def capacity_m3(self) -> float | None:
        """What those places can take, or None if none has an area and a depth."""
        room = self.places["capacity_m3"]
        return float(room.sum()) if room.notna().any() else None

    @property
    def spare_m3(self) -> float | None:
        """The capacity that is left over, which is negative if there is too little."""
        return None if self.capacity_m3 is None else self.capacity_m3 - self.placed_m3

    @property
    def surplus_m3(self) -> float:
        """The peat with nowhere to go, as placed.

        There can be some with room to spare, as catotelm cannot lie on top.
        """
        return max(self.placed_m3 - float(self.places["placed_m3"].sum()), 0.0)

    @property
    def cover_lacking_m3(self) -> float:
        """The further acrotelm that it would take to cover the catotelm that is placed."""
        return float(self.places["cover_lacking_m3"].sum())

    @property
    def buried_m3(self) -> float:
        """The acrotelm that is placed too deep for its plants to live, for want of room at the surface."""
        return float(self.places["buried_m3"].sum())

    @property
    def unchecked_m3(self) -> float:
        """The part of ``capacity_m3`` that is in places whose stability is not shown."""
        return float(self.places["capacity_m3"][self.places["unchecked"]].sum())

    @property
    def cut_down(self) -> list[str]:
        """The places that lose some of their area to the works, to another place or to a watercourse's buffer."""
        return self._named(self.places["lost_m2"] >= 1)

    # How far it can be trusted

    @property
    def incomplete(self) -> list[str]:
        """The works that lie partly where the depth is not known."""
        gaps = (self.table["unknown_area_m2"] > 0) | (self.table["allowance_m3"] >= LEAST_M3)
        return list(self.table["id"][gaps])

    @property
    def without_shape(self) -> tuple[str, ...]:
        """What is left out, in words: an element's id, or such as ``the foundation of T1``."""
        drawn = set(self.pieces["id"])
        return tuple(f"the {use} of {name}" if name in drawn else name for name, use in self.unmeasured)

    @property
    def failing(self) -> list[str]:
        """The places that fall short of their stability check, and so take nothing."""
        return self._named(self.places["failing"])

    @property
    def unchecked(self) -> list[str]:
        """The places whose stability could not be checked."""
        return self._named(self.places["unchecked"])

    @property
    def verdict(self) -> str:
        """``insufficient`` if some peat has no place, ``unproven`` if anything is in doubt, or else ``sufficient``."""
        if self.surplus_m3 >= LEAST_M3:
            return "insufficient"
        doubts = (self.incomplete, self.unmeasured, self.base_not_reached, self.failing, self.unchecked)
        return "unproven" if any(doubts) or self.cover_lacking_m3 >= LEAST_M3 else "sufficient"

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``peat_volumes.csv`` and ``peat_balance.csv``."""
        volumes = ("placed_m3", "capacity_m3", "spare_m3", "reinstated_m3", "surplus_m3")
        # The columns of version 1.0 keep their places at the front.
        released = dict.fromkeys((*VOLUMES[:5], *volumes[:3]))
        totals = released | self.totals | {name: getattr(self, name) for name in volumes}
        summary = pd.DataFrame([totals], dtype=float).assign(verdict=self.verdict)
        return {"peat_volumes": self.table, "peat_balance": summary}

    def layers(self) -> Mapping[str, GisLayer]:
        """The outlines of what is dug or floats."""
        owners = {piece.owner.id: piece.owner for piece in self.excavator.pieces}
        built = self.pieces["id"][self.pieces["dug"] | (self.pieces["construction"] == "floating")]
        rows = self.table[self.table["id"].isin(built)].reset_index(drop=True)
        outlines = np.array([owners[name].outline for name in rows["id"]], dtype=object)
        return {"excavations": GisLayer(outlines, rows)} if len(rows) else {}

    def recommendations(self) -> Iterator[Recommendation]:
        """Somewhere to put what is dug, and whatever the balance needs before it can be relied on."""
        if self.surplus_m3 >= LEAST_M3:
            code = "find-storage" if self.capacity_m3 is None else "find-more-storage"
            yield Recommendation(code, Priority.DESIGN, values={"volume_m3": self.surplus_m3})
        yield from Recommendation.when(self.unmeasured, "draw-outlines", Priority.GENERAL)
        # The spoil areas and the roads have recommendations of their own.
        restored = self.places[(self.places["use"] == storage.RESTORATION) & (self.places["depth_m"] > 0)]
        doubtful = restored["id"][restored["failing"] | restored["unchecked"]].tolist()
        yield from Recommendation.when(doubtful, "review-restoration", Priority.DESIGN, names=doubtful)

    def _named(self, chosen: "pd.Series[bool]") -> list[str]:
        """The names of the chosen places. A verge has its road's id, so the name says which is meant."""
        rows = self.places[chosen]
        pairs = zip(rows["id"], rows["use"], strict=True)
        return [f"{name} (verges)" if use == storage.VERGE else name for name, use in pairs]

    def _whole(self, rows: pd.DataFrame) -> Row:
        """One row of ``table``: the sum of the pieces of one footprint or road."""
        part = self.excavator.pieces[rows.index[0]].owner
        known = rows["known_area_m2"].sum()
        sums = {column: rows[column].sum() for column in (*VOLUMES, "deep_area_m2", "unknown_area_m2")}
        return {
            "id": part.id,
            "kind": part.kind,
            "floating": part.floating and not rows["dug"].any(),
            "length_m": part.drawn.length if part.road else math.nan,
            "area_m2": rows["area_m2"].sum(),
            "mean_depth_m": (rows["mean_depth_m"] * rows["known_area_m2"]).sum() / known if known else math.nan,
            **{column: sums.pop(column) for column in (*VOLUMES[:5], "unknown_area_m2")},
            "design_depth_used": self.excavator.uses_design_depth(part),
            "construction": part.construction,
            **sums,
        }


def assess(work: Work) -> Balance | None:
    """Dig the footprints and the roads, and find the places for what comes out. None if no depth is known under any."""
    site, layout = work.site, work.of(Layout)
    pieces = pieces_of(site, layout) if site.settings.peat_balance.enabled else []
    excavator = Excavator(pieces, work.find(DepthSurface), site.settings)
    digs = excavator.digs()
    if not any(found.known.any() for found in digs):
        return None
    rows = excavator.table(digs)
    returned = rows[~rows["permanent"]].groupby("id")["volume_m3"].sum()
    rooms = storage.places_of(work, pieces, dict(zip(returned.index, returned, strict=True)))
    dug = {piece.owner.id: piece.owner for piece in pieces if piece.dug}
    bounded = tuple(name for name, part in dug.items() if _base_not_reached(part, layout, excavator))
    # The schedule's gaps that are of no part are for works that could not be read, which may dig peat too.
    unread = [(check.id, "unread works") for check in work.of(Schedule).own if not check.part]
    balance = Balance(excavator, tuple(digs), rooms, (*unmeasured(site, layout, pieces), *unread), bounded)
    _report(balance, work)
    return balance


def _base_not_reached(part: Part, layout: Layout, excavator: Excavator) -> bool:
    """Whether any depth that a part is dug to is only a lower bound: a probe's, or its own design depth."""
    footing = layout.footings.get(part.id)
    if footing and footing.samples["depth_lower_bound"].any():
        return True
    return bool(part.element and part.element["peat_depth_m_lower_bound"] and excavator.uses_design_depth(part))


def _report(balance: Balance, work: Work) -> None:
    site = work.site
    if balance.capacity_m3 is not None and balance.surplus_m3 >= LEAST_M3:
        dug, surplus = formats.volume(balance.placed_m3), formats.volume(balance.surplus_m3)
        work.findings.warning(
            "peat-surplus",
            f"The permanent works dig about {dug} m³ of peat, and about {surplus} m³ of it has no place.",
            file=site.tables["spoil"]["file"].iloc[0] if "spoil" in site.tables else "",
            remedy="Add spoil areas or restoration, or dig less, such as by floating a road.",
        )
    roads = [piece.owner for piece in balance.excavator.pieces if piece.construction == "upgraded"]
    upgraded = {name for road in roads for name in (road.road, road.within, road.id)}
    for name in (name for name in site.settings.peat_balance.existing_widths_m if name not in upgraded):
        work.findings.warning(
            "existing-width-unused",
            f"No upgraded road is called {quoted(name)}, so its width is not used.",
            file="site.yml",
            column="peat_balance.existing_widths_m",
            remedy="Give it the name that the road has in the layout.",
        )
