"""What the declaration of a method says."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from peatdocs.inputs.site import Site

EVERYTHING = "*"
"""As ``reads``, every method that is declared above."""


class Topic(StrEnum):
    """The headings under which the methods appear in the summary and the conclusions, in order."""

    WORKS = "The works"
    GROUND = "Stability of the ground"
    LAYOUT = "The layout"
    EARTHWORKS = "The earthworks"
    RISK = "Risk"
    CONSTRUCTION = "During construction"
    DATA = "The data"


@dataclass(frozen=True)
class Method:
    """One method of the assessment."""

    module: str
    """Its step, within ``assessment``. It is imported only for a site that it applies to."""
    topic: Topic | None
    """Its heading in the summary and the conclusions.

    None if it has no template of its own, and so no reservations or recommendations.
    """
    applies: Callable[[Site], object] = lambda _: True
    reads: str = ""
    """The methods whose results its step may ask for, with spaces between. They run before it."""
    draws: str = ""
    """The figures and plans that its words may place, as functions of ``figures/``, with spaces between."""
    writes: str = ""
    """The tables of ``results/`` that it may give, with spaces between."""

    @property
    def name(self) -> str:
        """What templates and other declarations call it."""
        return self.module.rpartition(".")[2]
