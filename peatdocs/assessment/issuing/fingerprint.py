"""The fingerprint that is signed: twelve hexadecimal digits that stand for a site's inputs and its results.

The first four come from the inputs alone, so that a sign-off which no longer holds can say which of the two changed.

Machines differ in the last digits of their arithmetic, so the results are rounded. That alone would not do: among many
numbers, some lie on the edge between two rounded values. So a signed fingerprint is also tried with those few rounded
the other way. To make that quick, the results are hashed as a sum of each rounded number times a weight of its own.
"""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peatdocs import packaged
from peatdocs.inputs.files.fingerprint import LENGTH, caseless, hashed

_INPUT_DIGITS = 4
_MODULUS = 2**64
_BOUNDLESS = 1e9
"""Values are capped at this, so that the huge factor on almost flat ground hashes as flat ground's infinite one."""
_NO_VALUE = 2**40
"""Stands for an empty cell. No number rounds to it."""
_MOST_DOUBTS = {"ordinary": 4, "positions": 2, "searched": 8}
"""Of each kind, the values nearest an edge that are tried both ways. That is at most 16,384 tries, so a changed result
passes by chance less than once in 250,000 times."""


class _Doubt(NamedTuple):
    """A value so near the edge between two rounded values that another machine might round it the other way."""

    distance: float
    """How far it is from that edge, in steps of the rounding."""
    shift: int
    """What is added to the sum if the value is rounded the other way."""


@dataclass(frozen=True)
class Fingerprint:
    """A site's fingerprint on this machine, which ``str()`` gives."""

    inputs: str
    """The hash of the inputs."""
    words: str
    """A hash of the results that need no rounding."""
    total: int
    """The weighted sum of the rounded numbers in the result tables."""
    shifts: tuple[int, ...]
    """For each number near an edge, what rounding it the other way would add to ``total``."""

    def __str__(self) -> str:
        return self._with(self.total)

    def has_inputs_of(self, signed: str) -> bool:
        """Whether a signed fingerprint was made from these inputs, whatever their results then were."""
        return len(signed) == LENGTH and signed[:_INPUT_DIGITS] == self.inputs[:_INPUT_DIGITS]

    def matches(self, signed: str) -> bool:
        """Whether this or another machine could have given these inputs and results that fingerprint."""
        # Every way of rounding the doubtful values: each shift is either added or not.
        choices = ((0, shift) for shift in self.shifts)
        totals = map(sum, product([self.total], *choices))
        return self.has_inputs_of(signed) and any(self._with(total) == signed for total in totals)

    def _with(self, total: int) -> str:
        """The fingerprint that these inputs and words give with one weighted sum."""
        return (self.inputs[:_INPUT_DIGITS] + hashed([self.inputs, self.words, total % _MODULUS]))[:LENGTH]


def fingerprint(inputs: str, words: object, tables: Mapping[str, pd.DataFrame]) -> Fingerprint:
    """From a hash of the inputs, any results that JSON can hold exactly, and the result tables."""
    rules = packaged.load("fingerprint.yml")
    total = 0
    numbers: dict[str, list[tuple[NDArray[np.float64], NDArray[np.uint64]]]] = {kind: [] for kind in _MOST_DOUBTS}
    for stem, table in tables.items():
        kept = table[[name for name in table if not _is_among(f"{stem}.{name}", rules["left_out"])]]
        if kept.empty:
            continue
        numeric = [name for name in kept if kept[name].dtype.kind in "iuf"]
        rows = _row_weights(stem, kept.drop(columns=numeric))
        total += int(rows.sum())
        for name in numeric:
            column = f"{stem}.{name}"
            kind = next((kind for kind in numbers if _is_among(column, rules[kind].get("columns", ()))), "ordinary")
            numbers[kind].append((kept[name].to_numpy(float, na_value=np.nan), rows * np.uint64(_weight(column))))
    shifts: list[int] = []
    for kind, columns in numbers.items():
        if columns:
            values, weights = (np.concatenate(part) for part in zip(*columns, strict=True))
            subtotal, doubts = _rounded(values, weights, rules[kind]["step"], rules[kind]["doubt"])
            total += subtotal
            shifts += [doubt.shift for doubt in sorted(doubts)[: _MOST_DOUBTS[kind]]]
    return Fingerprint(inputs, hashed(words), total % _MODULUS, tuple(shifts))


def _is_among(column: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(column, pattern) for pattern in patterns)


def _rounded(
    values: NDArray[np.float64], weights: NDArray[np.uint64], step: float, doubt: float
) -> tuple[int, list[_Doubt]]:
    """The weighted sum of the rounded values, and a doubt for each value that is within ``doubt`` of an edge.

    What is rounded to ``step`` is the arcsinh of a value. On that scale no edge is a short decimal, so an exact result
    such as 1.125 is no likelier to be on one than any other.
    """
    scaled = np.arcsinh(np.clip(values, -_BOUNDLESS, _BOUNDLESS)) / step
    steps = np.rint(scaled)
    # Unsigned arithmetic wraps round, which makes this a sum modulo 2⁶⁴.
    whole = np.nan_to_num(steps, nan=_NO_VALUE).astype(np.int64).view(np.uint64)
    total = int((whole * weights).sum())
    near = 0.5 - np.abs(scaled - steps) < doubt / step
    # A value that stands in several cells is rounded the same way in them all.
    distinct, places = np.unique(scaled[near], return_inverse=True)
    sums = np.zeros(len(distinct), np.uint64)
    np.add.at(sums, places, weights[near])
    offsets = (distinct - np.rint(distinct)).tolist()
    pairs = zip(offsets, sums.tolist(), strict=True)
    return total, [_Doubt(0.5 - abs(offset), weight if offset > 0 else -weight) for offset, weight in pairs]


def _row_weights(stem: str, words: pd.DataFrame) -> NDArray[np.uint64]:
    """A weight for each row of a table, hashed from the cells that are not numbers.

    A row's position is not used, since rows with nearly equal numbers may sort either way. Letter case does not count,
    since an id or a survey may be a file's name.
    """
    columns = [_words(words[name]) for name in sorted(words.columns)]
    seen: dict[str, int] = {}

    def weights() -> Iterator[int]:
        for cells in zip([stem] * len(words), *columns, strict=True):
            row = "\0".join(cells)
            seen[row] = seen.get(row, 0) + 1
            yield _weight(f"{seen[row]} {row}")

    return np.fromiter(weights(), np.uint64, len(words))


def _words(column: pd.Series) -> list[str]:
    """Each cell of a column as text in lower case, and empty where it is missing."""
    codes, values = pd.factorize(column)
    written = [caseless(f"{value:.6g}" if isinstance(value, float) else str(value)) for value in values.tolist()]
    # A missing value has the code -1, which picks the empty last entry.
    cells: list[str] = np.array([*written, ""], dtype=object)[codes].tolist()
    return cells


def _weight(text: str) -> int:
    """A 64-bit hash of a text. It is made odd, so that no product of weights is ever zero modulo 2⁶⁴."""
    return int.from_bytes(hashlib.sha256(text.encode(errors="backslashreplace")).digest()[:8]) | 1
