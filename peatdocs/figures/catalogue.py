"""Names a drawing without making it, so that a report can be put together before any drawing library is loaded."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from peatdocs.figures.plans.paper import Paper

Draw = TypeVar("Draw", bound=Callable[..., "Figure | Paper"])
T = TypeVar("T")
_DRAWINGS: dict[str, Callable[..., Figure | Paper]] = {}


@dataclass(frozen=True)
class TitleBlock:
    """What a plan's title block says. A plan's function takes it as ``sheet``."""

    title: str
    number: str
    """Such as ``Figure 4.1``."""
    project: str
    facts: tuple[tuple[str, str], ...]
    consultant: str
    marks: tuple[str, ...]


@dataclass(frozen=True)
class Drawing:
    """A drawing's name, such as ``ground.depth_histogram``, and the arguments that it takes after the assessment."""

    name: str
    arguments: tuple[tuple[str, object], ...] = ()

    def given(self, **arguments: object) -> Drawing:
        """The same drawing with more arguments, or with other values for some."""
        return Drawing(self.name, tuple((dict(self.arguments) | arguments).items()))

    @property
    def is_plan(self) -> bool:
        """Whether its function returns a ``Paper``. That of a chart or a diagram returns a matplotlib figure."""
        return self._module.startswith(f"{__package__}.plans")

    @property
    def _module(self) -> str:
        """The full name of the module that registers it, or nothing if there is no such module."""
        return _modules().get(self.name.partition(".")[0], "")

    def function(self) -> Callable[..., Figure | Paper]:
        """The function that draws it. Raises ``LookupError`` if there is none."""
        if self._module:
            import_module(self._module)
        return _DRAWINGS[self.name]


def drawing(function: Draw) -> Draw:
    """Let templates place this drawing, by the name of its file and its own name."""
    register(f"{function.__module__.rpartition('.')[2]}.{function.__name__}", function)
    return function


def register(name: str, function: Callable[..., Figure | Paper]) -> None:
    """Let templates place a drawing under this name, which starts with the module that registers it."""
    _DRAWINGS[name] = function


def needed(part: T | None) -> T:
    """The part of a result that a drawing shows. A site's own template may ask for one that the site does not have."""
    if part is None:
        raise LookupError("the site has nothing for this drawing to show")
    return part


@cache
def _modules() -> dict[str, str]:
    """The full name of each module that may hold drawings, by the short name with which a drawing's name starts."""
    modules = {"plans": f"{__package__}.plans"}
    for folder in ("plans", "charts", "diagrams"):
        for found in pkgutil.iter_modules([str(Path(__file__).with_name(folder))]):
            modules[found.name] = f"{__package__}.{folder}.{found.name}"
    return modules
