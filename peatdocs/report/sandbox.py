"""The Jinja environment. A template can read results and nothing else, and every value that it prints stays text."""

import datetime
import inspect
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import lru_cache
from types import MappingProxyType
from typing import Any

from jinja2 import StrictUndefined, TemplateSyntaxError, Undefined, pass_context
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.utils import Namespace
from markupsafe import Markup

from peatdocs import formats
from peatdocs.cache import Cache
from peatdocs.compiled import CompiledTemplates
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.site import Site
from peatdocs.report import metering
from peatdocs.report.budget import Budget
from peatdocs.report.safe_tables import for_template, from_template
from peatdocs.report.sources import TemplateFinder

MOST_MADE = 1_000_000
"""The items and characters that a report's templates may make with ``range`` and ``*``, in all."""

_PLAIN = (str, int, float, list, tuple, dict, set, frozenset, MappingProxyType, datetime.datetime, datetime.date)
_SEALED = (Site, SiteFolder, Cache)
_JINJAS_OWN = ("_loop_vars", "_block_vars")
_PLACING = ("figure", "plan", "table")
"""These are slow, and are counted by what they place whether or not it is printed."""
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_ESCAPED = re.compile(rf"\\({_PUNCTUATION.pattern})")


class _Namespace(Namespace):
    """Jinja's ``namespace``, except that it does not print its contents, whose size the budget cannot see."""

    def __repr__(self) -> str:
        return "namespace"


class Sandbox(ImmutableSandboxedEnvironment):
    """The Jinja environment in which every template runs.

    Jinja's own sandbox forbids what is known to be unsafe. This one allows only plain data and our own attributes.
    """

    intercepted_binops = frozenset({"*", "**", "%"})

    def __init__(self, sources: TemplateFinder, budget: Budget) -> None:
        super().__init__(
            loader=sources,
            autoescape=True,
            finalize=_printed,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            optimized=False,
            bytecode_cache=CompiledTemplates(),
            comment_start_string="{# ",  # So that a heading can end in {#label}.
        )
        self._sources, self._budget, self._made = sources, budget, 0
        self.filters.update(metering.filters(budget, as_markdown))
        self.globals.update(range=self._range, namespace=_Namespace)
        del self.globals["lipsum"], self.filters["random"]

    def compile(self, source: Any, name: str | None = None, filename: str | None = None, *flags: Any) -> Any:
        """Compile a template. One of the site's own is metered."""
        if not self._sources.is_own(filename):
            return super().compile(source, name, filename, *flags)
        try:
            with _as_a_syntax_error(filename):
                template = metering.metered(self.parse(source, name, filename), self)
                return super().compile(template, name, filename, *flags)
        except TemplateSyntaxError:
            self.handle_exception(source=source)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Whether a template may read this attribute.

        It may read those of plain data, and those that our own classes or Jinja's define. It may not read one that
        comes from any other library, even by inheritance, since that could reach the disk.
        """
        if not super().is_safe_attribute(obj, attr, value) or isinstance(obj, _SEALED):
            return False
        own: type = type(obj)
        return _may_read(own, attr)

    def getattr(self, obj: Any, attribute: str) -> Any:
        """``obj.attribute``. A row's columns come before a dict's own methods."""
        if isinstance(obj, Mapping) and attribute in obj:
            return for_template(obj[attribute])
        return for_template(super().getattr(for_template(obj), attribute))

    def getitem(self, obj: Any, argument: Any) -> Any:
        """``obj[argument]``."""
        return for_template(super().getitem(for_template(obj), argument))

    def call(self, context: Context, function: Any, /, *args: Any, **kwargs: Any) -> Any:
        """Call a function for a template. A result's method gets any ``Rows`` back as the DataFrame that it expects."""
        if kwargs.pop(metering.CALL, False):
            return self._metered_call(context, function, args, kwargs)
        if getattr(function, "__module__", None) and function.__module__.startswith("peatdocs.assessment"):
            args = tuple(map(from_template, args))
        return for_template(super().call(context, function, *args, **kwargs))

    def call_filter(
        self, name: str, value: Any, args: Sequence[Any] | None = None, kwargs: Any = None, *rest: Any, **named: Any
    ) -> Any:
        """Apply a filter, for a metered template or for ``map``."""
        if not self._sources.written:
            return super().call_filter(name, value, args, kwargs, *rest, **named)
        value = metering.gathered(value)
        self._budget.foresee(name, value, [*(args or ()), *(kwargs or {}).values()])
        return self._budget.holding(super().call_filter(name, value, args, kwargs, *rest, **named))

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """Multiply or format, without letting a slip of the pen fill the memory."""
        if operator == "%":
            self._budget.foresee("format", left, [right])
            return left % right
        for repeated, times in ((left, right), (right, left)):
            if isinstance(repeated, str | bytes | list | tuple) and isinstance(times, int):
                self._spend(len(repeated) * times)
        if operator == "**" or (isinstance(left, int) and abs(left) > MOST_MADE):
            left = float(left)
        return super().call_binop(context, operator, left, right)

    def _metered_call(self, context: Context, function: Any, args: Sequence[Any], kwargs: dict[str, Any]) -> Any:
        """A call from a site's own template, with its arguments and its result counted against the budget."""
        plain = getattr(function, "__wrapped__", function) if inspect.isfunction(function) else function
        name, args = str(getattr(plain, "__name__", "")).lower(), list(map(metering.gathered, args))
        given = [*args, *(value for key, value in kwargs.items() if key not in _JINJAS_OWN)]
        self._budget.foresee(name, getattr(plain, "__self__", None), given)
        self._budget.holding(given)
        if name not in _PLACING:
            return self._budget.holding(self.call(context, function, *args, **kwargs))
        with self._budget.untimed():
            placed = self.call(context, function, *args, **kwargs)
        self._budget.printing(str(placed))
        return placed

    def _range(self, *limits: int) -> range:
        self._spend(len(range(*limits)))
        return range(*limits)

    def _spend(self, items: int) -> None:
        self._made += max(items, 0)
        if self._made > MOST_MADE:
            raise SecurityError(f"it makes more than {MOST_MADE:,} items, which is the limit")


@contextmanager
def _as_a_syntax_error(filename: str | None) -> Iterator[None]:
    """Give any failure to compile a template the file's name, which Jinja forgets for an unclosed comment.

    Python refuses the code that Jinja makes of some templates, in words that mean nothing to their writer.
    """
    try:
        yield
    except TemplateSyntaxError as error:
        raise TemplateSyntaxError(error.message or "", error.lineno, filename=filename) from error
    except (RecursionError, MemoryError, SyntaxError, ValueError) as error:
        fault = "its loops or brackets are nested too deeply, a name is given twice, or a number is too long"
        raise TemplateSyntaxError(fault, 1, filename=filename) from error


def as_text(value: Any) -> str:
    """Any value as the report prints it when no format is asked for."""
    match for_template(value):
        case Markup():  # A macro's output, which would otherwise be escaped twice.
            return _ESCAPED.sub(r"\1", str(value))
        case Undefined() | str():
            return str(value)
        case None:
            return formats.NONE
        case bool(true):
            return "yes" if true else "no"
        case float(number):
            return formats.number(number)
        case datetime.date() as day:
            return formats.date(day)
    return str(value)


@pass_context  # Otherwise Jinja may print a constant while it compiles, before the template runs.
def _printed(_: Context, value: Any) -> Markup:
    return as_markdown(value)


def as_markdown(value: Any) -> Markup:
    """A macro's output is Markdown already. Anything else is put on one line, with its punctuation escaped."""
    if isinstance(value, Markup):
        return value
    return Markup(_PUNCTUATION.sub(r"\\\g<0>", re.sub(r"[^\S\xa0]+", " ", as_text(value))))


@lru_cache(maxsize=2000)
def _may_read(own: type, attr: str) -> bool:
    """Whether an attribute belongs to plain data or to a class that we or Jinja define. Only the class decides that."""
    if issubclass(own, Enum) and attr in ("name", "value"):
        return True
    if any(issubclass(own, kind) and hasattr(kind, attr) for kind in _PLAIN):
        return True
    foreign = [kind for kind in own.__mro__ if kind.__module__.split(".")[0] not in ("peatdocs", "jinja2")]
    return own not in foreign and not any(hasattr(kind, attr) for kind in foreign)
