"""What a worker loads while a site is still being read and assessed, so that it starts on its first job at once."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

_FOR_DRAWING = ("peatdocs.assessment.steps", "scipy.spatial", "peatdocs.figures.plans.sheet")


def warm_ups(*, pdf: bool) -> list[Callable[[], object]]:
    """The jobs that load it. Each is short, since a real job may be waiting. Every edit needs pages, so they lead."""
    drawing: list[Callable[[], object]] = [partial(_load, module) for module in _FOR_DRAWING]
    return [*([_load_typesetter] if pdf else []), *drawing, _load_fonts]


def _load(module: str) -> None:
    import_module(module)


def _load_typesetter() -> None:
    from peatdocs.publish import pango

    pango.version()


def _load_fonts() -> None:
    from peatdocs.figures.drafting.style import register_fonts

    register_fonts()
