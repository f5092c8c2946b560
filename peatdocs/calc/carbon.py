"""The carbon that peat holds. Masses in tonnes, and volumes in m³."""

from peatdocs.calc.arrays import Array, Values, floats

CO2_PER_CARBON = 44 / 12
"""The ratio of their molar masses."""


def stock(*, volume: Values, dry_density: float, carbon_fraction: float) -> Array:
    """The tonnes of carbon in a volume of peat as it lies in the ground: volume × dry density × carbon fraction.

    ``dry_density`` is in t/m³, and ``carbon_fraction`` is a share of the dry mass. The stock says nothing of how much
    carbon would be lost.
    """
    return floats(volume) * dry_density * carbon_fraction
