"""Finds the nearest of many points."""

from functools import cached_property
from typing import Any

import scipy

from peatdocs.calc.arrays import Array


class Neighbours:
    """SciPy's k-d tree of some points, built when it is first asked.

    SciPy is slow to load. So a copy that is sent to a worker has only the points, and loads it only if it is used.
    """

    def __init__(self, points: Array, *, balanced: bool = True) -> None:
        self._points, self._balanced = points, balanced

    def __getstate__(self) -> dict[str, object]:
        return {"_points": self._points, "_balanced": self._balanced}

    @cached_property
    def _tree(self) -> Any:
        return scipy.spatial.KDTree(self._points, balanced_tree=self._balanced)

    def query(self, places: Array, **options: Any) -> tuple[Any, Any]:
        """The distances to the nearest points, and their indices. The ``options`` are those of ``KDTree.query``."""
        distance, index = self._tree.query(places, **options)
        return distance, index
