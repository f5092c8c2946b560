"""A table as templates see it. A DataFrame can read and write files, so no template is given one."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.inputs.field_data.row_findings import Row, records


class Rows:
    """Rows to loop over, count, filter and sort. Each row is a dict."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame

    def __len__(self) -> int:
        return len(self._frame)

    def __iter__(self) -> Iterator[Row]:
        return iter(records(self._frame))

    def __getitem__(self, index: int | slice) -> "Rows | Row":
        if isinstance(index, slice):
            return Rows(self._frame.iloc[index])
        position = range(len(self))[index]  # Counts back from the end, and raises IndexError, as a list does.
        return next(iter(Rows(self._frame.iloc[[position]])))

    def where(self, **wanted: Any) -> "Rows":
        """The rows with these values. A list means any of its values."""
        return Rows(self._frame[self._matching(wanted)])

    def without(self, **unwanted: Any) -> "Rows":
        """The rows that :meth:`where` would leave out."""
        return Rows(self._frame[~self._matching(unwanted)])

    def having(self, column: str) -> "Rows":
        """The rows whose cell in this column is not empty."""
        return Rows(self._frame[self._frame[column].notna() & ~self._frame[column].isin([""])])

    def sorted(self, column: str, reverse: bool = False) -> "Rows":
        """The rows in the order of a column, with empty cells last."""
        return Rows(self._frame.sort_values(column, ascending=not reverse, kind="stable"))

    def column(self, name: str) -> list[Any]:
        """The values in one column."""
        return self._frame[name].tolist()

    def _matching(self, wanted: Mapping[str, Any]) -> np.ndarray:
        matches = np.ones(len(self), dtype=bool)
        for column, value in wanted.items():
            matches &= self._frame[column].isin(value if isinstance(value, list | tuple) else [value]).to_numpy(bool)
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
