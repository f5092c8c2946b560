"""How severe a band or a rating is, so that a table can be sorted by it and not by the alphabet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass

from peatdocs import appearance
from peatdocs.calc.bands import BANDS, Band
from peatdocs.inputs.schemes.base import RiskMatrix, Scheme
from peatdocs.inputs.schemes.deflection import DeflectionScheme
from peatdocs.inputs.schemes.worksheet import WorksheetScheme
from peatdocs.inputs.schemes.zoning import ZoningScheme

Scale = Sequence[str]
"""Names, from the least severe to the most."""

BAND_SCALE: Scale = BANDS[::-1]
TINT_SCALE: Scale = [appearance.BAND_TINTS[band] for band in BAND_SCALE]
UNRANKED = -1.0
"""The severity of an empty cell, and of ground with no peat on a scale that does not name it."""


def scales_of(results: Iterable[object]) -> list[Scale]:
    """The scales of the schemes that some results were rated by, which may be the site's own."""
    return [scale for result in results for scheme in _schemes(result) for scale in _scales(scheme)]


def ranked(names: Sequence[str], scales: Iterable[Scale]) -> tuple[float, ...]:
    """The severity of each name on the first scale that has them all, or nothing if none does."""
    given = {name: name.casefold() for name in set(names)}
    for scale in scales:
        own = {name.casefold(): float(rank) for rank, name in enumerate(scale)}
        # What was not assessed may be anything, so it is never taken for the mildest.
        ranks = {"": UNRANKED, Band.NO_PEAT: UNRANKED, Band.NOT_ASSESSED: 0.5} | own
        if all(name in ranks for name in given.values()) and any(name in own for name in given.values()):
            return tuple(ranks[given[name]] for name in names)
    return ()


def _schemes(result: object) -> Iterator[Scheme]:
    """The schemes that a result holds, in one of its fields or as the ``scheme`` of one."""
    for field in fields(result) if is_dataclass(result) else ():
        held = getattr(result, field.name)
        yield from (each for each in (held, getattr(held, "scheme", None)) if isinstance(each, Scheme))


def _scales(scheme: Scheme) -> Iterator[Scale]:
    if isinstance(scheme, RiskMatrix):
        yield [rating.name for rating in scheme.ratings]
    if isinstance(scheme, ZoningScheme):
        yield [grade.name for grade in scheme.grades]
    if isinstance(scheme, WorksheetScheme):
        yield [band.name for band in sorted(scheme.likelihoods, key=lambda band: band.low)]
    if isinstance(scheme, DeflectionScheme):
        yield [band.name for band in sorted(scheme.classes, key=lambda band: band.low)]
