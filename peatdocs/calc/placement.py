"""Shares the layers of dug peat among the places that can take them. Volumes in m³, as placed."""

from dataclasses import dataclass

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats


@dataclass(frozen=True)
class Allocation:
    """The volume of each layer of peat that each place takes."""

    peaty_soil: Array
    acrotelm: Array
    catotelm: Array
    cover_needed: Array
    """The acrotelm that it takes to cover the catotelm there."""
    cover: Array
    """The acrotelm that does cover it, which is less than ``cover_needed`` once the acrotelm runs out."""
    buried: Array
    """The acrotelm that lies beneath the surface layer, since no place has room for it at the top."""


def fill(supply: float, rooms: Array) -> Array:
    """Share a volume among places with these capacities, filling each before the next. Gives what each takes."""
    before = np.cumsum(rooms) - rooms
    return floats(np.clip(supply - before, 0, rooms))


def place(*, peaty_soil: float, acrotelm: float, catotelm: float, top_room: Values, lower_room: Values) -> Allocation:
    """Share the dug peat among places, filling them in their order.

    Each place has ``top_room`` in its surface layer, and may have ``lower_room`` beneath that.

    - Catotelm goes only into the lower room, at full depth over as much of a place's area as it needs.
    - Acrotelm first covers that catotelm.
    - The rest of the acrotelm takes the top room of every place, before any of it is buried.
    - Peaty soil takes any room that remains.
    """
    top, lower = floats(top_room), floats(lower_room)
    beneath = fill(catotelm, lower)
    share_used = np.divide(beneath, lower, out=np.zeros_like(beneath), where=lower > 0)
    cover_needed = top * share_used
    cover = fill(acrotelm, cover_needed)
    on_top = cover + fill(acrotelm - cover.sum(), np.maximum(top - cover, 0))
    buried = fill(acrotelm - on_top.sum(), lower - beneath)
    left = np.maximum(top + lower - beneath - on_top - buried, 0)
    return Allocation(fill(peaty_soil, left), on_top + buried, beneath, cover_needed, cover, buried)
