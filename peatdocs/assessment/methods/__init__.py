"""Every method, declared once in ``table.py``: its step, what calls for it, and what it reads, draws and writes.

A method called ``cuts`` has these parts, which ``tests/test_wiring.py`` holds to its declaration:

- its step, a module of ``assessment`` with ``assess(work)``, which returns a ``Result``;
- its words, in ``report/templates/methods/cuts.md``, which places its figures (a long one is split into a folder,
  ``report/templates/cuts/``);
- the words of its recommendations, in ``report/templates/recommendations/cuts.md``. A small method needs no such
  file, and words them with the rest.
"""

from collections.abc import Iterable

from peatdocs.assessment.methods.declaration import EVERYTHING, Method, Topic
from peatdocs.assessment.methods.table import METHODS

__all__ = ["EVERYTHING", "METHODS", "ORDER", "Method", "Topic", "name_of", "running_order"]


def running_order(methods: Iterable[Method]) -> dict[Method, frozenset[str]]:
    """The methods in an order in which each follows all that it reads, each with the names of those that it reads.

    Raises ``LookupError`` if a method reads one that is not declared, or if some read each other in a circle.
    """
    declared = {method.name: method for method in methods}
    order: dict[Method, frozenset[str]] = {}

    def place(name: str, waiting: tuple[str, ...]) -> None:
        if name not in declared or name in waiting:
            raise LookupError(f"These methods cannot be put in order: {' reads '.join([*waiting, name])}.")
        method, names = declared[name], list(declared)
        if method not in order:
            reads = names[: names.index(name)] if method.reads == EVERYTHING else method.reads.split()
            for other in reads:
                place(other, (*waiting, name))
            order[method] = frozenset(reads)

    for name in declared:
        place(name, ())
    return order


ORDER = running_order(METHODS)
_NAMES = {f"peatdocs.assessment.{method.module}": method.name for method in METHODS}


def name_of(kind: type) -> str:
    """The method whose step defines this type of result."""
    return _NAMES[kind.__module__]
