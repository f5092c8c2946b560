"""What a worker loads while a site is still being read and assessed, so that it starts on its first job at once.

Each job is short, since a real one may be waiting. They are in the order in which they are needed.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module


def for_pages() -> list[Callable[[], object]]:
    """The jobs that load what any edit needs, if there is to be a PDF."""
    return [_load_typesetter, *(partial(_load, f"peatdocs.publish.pdf.{name}") for name in ("filling", "binding"))]


def for_data(*, office: bool) -> list[Callable[[], object]]:
    """The jobs that load what only new data need: the assessment, the workbook and the charts."""
    workbook = ["peatdocs.publish.office.workbook"] if office else []
    modules = ["peatdocs.assessment.steps", *workbook, "peatdocs.figures.drafting.style"]
    return [partial(_load, module) for module in modules]


def _load(module: str) -> None:
    import_module(module)


def _load_typesetter() -> None:
    from peatdocs.publish import pango

    pango.version()
