"""What a worker loads while a site is still being read and assessed, so that it starts on its first job at once."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

_FOR_DRAWING = ("peatdocs.figures.drafting.style", "scipy.spatial")
"""What charts need, since they are the first drawings that a worker is given."""


def warm_ups(*, pdf: bool, office: bool, drawing: bool) -> list[Callable[[], object]]:
    """The jobs that load it, in the order in which it is needed. Each is short, since a real job may be waiting."""
    jobs: list[Callable[[], object]] = [partial(_load, "peatdocs.assessment.steps")]
    if office:
        jobs.append(partial(_load, "peatdocs.publish.office.workbook"))
    if pdf:
        jobs = [_load_typesetter, *jobs, _set_a_trial_page, partial(_load, "peatdocs.publish.pdf")]
    if drawing:
        jobs += [partial(_load, module) for module in _FOR_DRAWING]
    return jobs


def _load(module: str) -> None:
    import_module(module)


def _load_typesetter() -> None:
    from peatdocs.publish import pango

    pango.version()


def _set_a_trial_page() -> None:
    """WeasyPrint and Pango leave much of their setting up until the first."""
    from peatdocs.publish.typesetting import Copy

    Copy("<p>Peat</p>", "", {})()
