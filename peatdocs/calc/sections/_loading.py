"""The nodal forces on a structure: weights, water, strip loads and the seismic force."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import skfem
from skfem.generic_utils import OrientedBoundary

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections._assembly import Structure
from peatdocs.calc.sections.model import Load, Section
from peatdocs.calc.sections.profile import GroundState, Profile
from peatdocs.calc.sections.water import drawn_down, pools


def before_fill(section: Section) -> Section:
    """The section before construction: without its fill, loads and geogrids, or water that only the fill holds up."""
    bare = replace(
        section, layers=tuple(layer for layer in section.layers if not layer.fill), loads=(), reinforcement=()
    )
    if len(bare.layers) == len(section.layers):
        return bare
    return bare if all(pool.at_rest for pool in pools(Profile(bare))) else drawn_down(bare)


class Loading:
    """The forces on the structure of one stage. ``section`` has the layers, water and loads of that stage."""

    def __init__(self, structure: Structure, section: Section) -> None:
        self._structure, self._profile = structure, Profile(section)
        elements, profile = structure.elements, self._profile
        basis = elements.basis
        self._ground = GroundState(profile, elements.x, elements.y)
        weight = elements.unit_weight * structure.built[:, None]
        self._weight = self._free(skfem.LinearForm(lambda v, _: -weight * v[1]).assemble(basis))
        self._shaking = np.zeros_like(self._weight)
        if section.seismic:
            self._shaking = self._free(skfem.LinearForm(lambda v, _: section.seismic * weight * v[0]).assemble(basis))
        if section.loads or profile.flooded:
            self._surface = skfem.FacetBasis(basis.mesh, basis.elem, facets=self._surface_facets())
        if profile.flooded:
            self._weight += self._standing_water()

    def forces(self, loads: Iterable[Load] = (), shaken: int = 0) -> Array:
        """The nodal forces from weight and water, with these strip loads on.

        ``shaken`` adds the seismic force, towards higher (1) or lower (−1) chainages. As in limit equilibrium, pore
        pressure is no more than the weight above, so that effective stress stops at zero.
        """
        structure, profile, loads = self._structure, self._profile, tuple(loads)
        x = structure.elements.x
        above = self._ground.overburden + profile.standing_water(x) + profile.surcharge(x, loads)
        water = np.zeros((3, x.size))
        water[0] = np.minimum(self._ground.pore_pressure, above).ravel()
        from_pore_water = structure.resistance(water, np.zeros(structure.stretch.shape[0]))
        total = self._weight + shaken * self._shaking + from_pore_water
        if loads:
            pressure = skfem.LinearForm(lambda v, w: -profile.surcharge(w.x[0], loads) * np.abs(w.n[1]) * v[1])
            total += self._free(pressure.assemble(self._surface))
        return floats(total)

    def _standing_water(self) -> Array:
        profile = self._profile

        def pressure(v: Array, w: Any) -> Array:
            beside = w.x[0] + w.n[0] * profile.tolerance  # The water against a face is that on its open side.
            depth = np.maximum(profile.water_level(beside) - w.x[1], 0.0)
            return floats(-profile.section.water_unit_weight * depth * (w.n[0] * v[0] + w.n[1] * v[1]))

        return self._free(skfem.LinearForm(pressure).assemble(self._surface))

    def _surface_facets(self) -> OrientedBoundary:
        """The sides of the built elements that are open to the air, or that stand on the base or at an end.

        A pressure on the last two goes straight into their supports.
        """
        mesh = self._structure.elements.basis.mesh
        built = np.append(self._structure.built, False)[mesh.f2t]  # An outer side's missing neighbour is numbered −1.
        facets = np.flatnonzero(built[0] != built[1])
        return OrientedBoundary(facets, built[1, facets].astype(int))

    def _free(self, forces: Array) -> Array:
        return forces[self._structure.free]
