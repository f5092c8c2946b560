"""The A3 plans. There is one for each view in ``figures/layers/views.py``, such as ``plans.probes``.

``plans.key`` and ``plans.part`` are small plans that stand in the text.
"""

from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import TitleBlock, register
from peatdocs.figures.framing.tiles import tiling_of
from peatdocs.figures.layers.views import PANELS, VIEWS, panels_of
from peatdocs.figures.plans.paper import Paper


def _declare(name: str) -> None:
    def plan(assessment: Assessment, sheet: TitleBlock, tile: int = 0, **choice: str) -> Paper:
        from peatdocs.figures.plans.sheet import compose  # It imports this package's other modules.

        return compose(assessment, sheet, panels_of(assessment, name, **choice), tiling_of(assessment, name), tile)

    register(f"plans.{name}", plan)


def _key(assessment: Assessment) -> Paper:
    from peatdocs.figures.plans.key import compose

    return compose(assessment)


def _part(assessment: Assessment, part: str) -> Paper:
    from peatdocs.figures.plans.part import compose

    return compose(assessment, part)


register("plans.key", _key)
register("plans.part", _part)
for _name in (*VIEWS, *PANELS):
    _declare(_name)
