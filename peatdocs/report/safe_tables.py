"""A table as templates see it. A DataFrame can read and write files, so no template is given one."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peatdocs.inputs.field_data.row_findings import Row, records


class Rows:
    """Rows to loop over, count, filter and sort. Each row is a dict.

    A filter only narrows a list of positions. Most are just counted, and copying a wide table for each would be slow.
    """

    def __init__(self, frame: pd.DataFrame, positions: NDArray[np.intp] | None = None) -> None:
        self._whole = frame
        self._positions = np.arange(len(frame)) if positions is None else positions

    def __len__(self) -> int:
        return len(self._positions)

    def __iter__(self) -> Iterator[Row]:
        return iter(records(self._frame) if len(self) else ())

    def __getitem__(self, index: int | slice) -> "Rows | Row":
        if isinstance(index, slice):
            return self._only(index)
        position = range(len(self))[index]  # Counts back from the end, and raises IndexError, as a list does.
        return next(iter(self._only([position])))

    def where(self, **wanted: Any) -> "Rows":
        """The rows with these values. A list means any of its values."""
        return self._only(self._matching(wanted))

    def without(self, **unwanted: Any) -> "Rows":
        """The rows that :meth:`where` would leave out."""
        return self._only(~self._matching(unwanted))

    def having(self, column: str) -> "Rows":
        """The rows whose cell in this column is not empty."""
        cells = self._cells(column)
        return self._only(cells.notna().to_numpy(bool) & ~cells.isin([""]).to_numpy(bool))

    def sorted(self, column: str | list[str], reverse: bool = False) -> "Rows":
        """The rows in the order of a column or of several, with empty cells last."""
        keys = self._whole[column if isinstance(column, list) else [column]].take(self._positions)
        return self._only(keys.reset_index(drop=True).sort_values(column, ascending=not reverse, kind="stable").index)

    def column(self, name: str) -> list[Any]:
        """The values in one column."""
        return self._cells(name).tolist()

    @property
    def _frame(self) -> pd.DataFrame:
        return self._whole.take(self._positions)

    def _cells(self, column: str) -> pd.Series:
        return self._whole[column].take(self._positions)

    def _only(self, chosen: Any) -> "Rows":
        """Some of these rows, chosen by a slice, a mask or their positions."""
        return Rows(self._whole, self._positions[chosen])

    def _matching(self, wanted: Mapping[str, Any]) -> np.ndarray:
        matches = np.ones(len(self), dtype=bool)
        for column, value in wanted.items():
            matches &= self._cells(column).isin(value if isinstance(value, list | tuple) else [value]).to_numpy(bool)
        return matches


def for_template(value: Any) -> Any:
    """A value with its frames as rows, its arrays as lists and numpy's numbers as Python's."""
    match value:
        case pd.DataFrame():
            return Rows(value)
        case pd.Series() | pd.Index() | np.ndarray() | np.generic():
            return value.tolist()
        case Mapping() if any(isinstance(item, pd.DataFrame) for item in value.values()):
            return {key: for_template(item) for key, item in value.items()}
    return value


def from_template(value: Any) -> Any:
    """Rows as a frame again, for a method of a result."""
    return value._frame if isinstance(value, Rows) else value


def known(value: Any) -> bool:
    """Whether there is a value: not None, NaN, a missing time or empty text."""
    if isinstance(value, float):  # Most are, and pandas takes several times as long to say so.
        return not math.isnan(value)
    return value != "" if isinstance(value, str) else pd.isna(value) is not True
