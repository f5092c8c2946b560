"""Where templates come from, and the way back from a fault to the line of the engineer's file that caused it."""

import inspect
import re
import statistics
import traceback
from collections.abc import Callable
from pathlib import Path

from jinja2 import BaseLoader, Environment, TemplateNotFound, TemplateSyntaxError, UndefinedError
from jinja2.exceptions import SecurityError

from peatdocs.assessment.advice import Priority
from peatdocs.assessment.issuing.documents import COMPARISON, DOCUMENTS
from peatdocs.findings import FindingDetails, Findings
from peatdocs.inputs.site import Site
from peatdocs.inputs.wording import nearest
from peatdocs.report.budget import OverBudgetError

_FOLDER = Path(__file__).parent / "templates"
BUILT_IN = "built-in/"
"""Starts the name by which a site's template can include the one that it replaces."""
_ADVICE_MACROS = "".join(f"{{% macro {name}() %}}{{% endmacro %}}" for name in (*Priority, "reservations"))
"""A site's templates may call these macros of a method's built-in one. They are empty, since the assessment fills
their slots."""


class TemplateFinder(BaseLoader):
    """Finds a template among the site's own and the built-in ones. No name leads to any other file."""

    def __init__(self, site: Site) -> None:
        self._built_in = {path.relative_to(_FOLDER).as_posix(): path for path in _FOLDER.rglob("*.md")}
        self._own = {**site.templates, **{f"text/{stem}.md": prose for stem, prose in site.prose.items()}}
        self._customised = bool(site.templates)
        self._texts = {prose.file: prose.text for prose in self._own.values()}
        self.written = sum(map(len, self._texts.values()))
        """The length of the site's own texts and templates."""

    def __contains__(self, name: str) -> bool:
        return name in self._own or name in self._built_in

    def is_own(self, file: str | None) -> bool:
        """Whether this is the file of one of the site's own texts or templates."""
        return file in self._texts

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool] | None]:
        """A template's text, and the file name that a traceback is to give it."""
        if own := self._own.get(template):
            return own.text, own.file, None
        if path := self._built_in.get(template.removeprefix(BUILT_IN)):
            # The built-in templates are typed with straight apostrophes, which are printed curly.
            text = re.sub("(?<=[a-z])'(?=s\\b)", "’", path.read_text(encoding="utf-8"))
            if self._customised and path.parent.name in ("methods", "construction"):
                text = _ADVICE_MACROS + text
            return text, str(path), None
        raise TemplateNotFound(template)

    def check_names(self, findings: Findings) -> None:
        """Refuse a site's template that replaces nothing, since it would silently have no effect."""
        chapters = (f"{each.templates}/{chapter}.md" for each in DOCUMENTS for chapter in each.chapter_names)
        names = [*(name for name in self._built_in if not name.startswith(f"{COMPARISON.templates}/")), *chapters]
        for name, own in self._own.items():
            included = any(name in text for text in self._texts.values())
            if not name.startswith("text/") and name not in names and not included:
                near = nearest(name, names, cutoff=0)
                message = "No built-in template has this name, and no other file includes it."
                findings.error("text-error", message, file=own.file, remedy=f"Did you mean templates/{near}?")

    def caller(self) -> FindingDetails | None:
        """The line of the site's own template that is running, or None if a built-in one is."""
        frame = inspect.currentframe()
        while frame and "__jinja_template__" not in frame.f_globals:
            frame = frame.f_back
        template = frame.f_globals["__jinja_template__"] if frame else None
        if frame is None or template is None or template.filename not in self._texts:
            return None
        return FindingDetails(file=template.filename, line=template.get_corresponding_lineno(frame.f_lineno))

    def line_of(self, file: str, words: str) -> FindingDetails:
        """The first line of one of the site's files that holds these words."""
        lines = self._texts.get(file, "").split("\n")
        return FindingDetails(
            file=file, line=next((number for number, line in enumerate(lines, 1) if words in line), None)
        )

    def mention(self, words: str) -> FindingDetails | None:
        """The first line of any of the site's files that holds these words."""
        return next((self.line_of(file, words) for file, text in self._texts.items() if words in text), None)

    def blame(self, error: Exception, findings: Findings) -> bool:
        """Record a fault that arose in one of the site's files. False means that it did not, and so is a bug."""
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in self._texts]
        if frames:
            message, remedy = _explained(error)
            places = [(frame.filename, frame.lineno) for frame in frames]
            # In an endless recursion the last line is by chance, so the line that recurs most is named.
            file, line = statistics.mode(places) if isinstance(error, RecursionError) else places[-1]
            findings.error("text-error", message, file=file, line=line, remedy=remedy)
        return bool(frames)


def _explained(error: Exception) -> tuple[str, str]:
    """A message and a remedy for an error in a site's template, in words that do not assume Python."""
    detail = re.sub(r"'?[\w.]+ object'?", "it", str(getattr(error, "message", None) or error)).rstrip(".")
    match error:
        case TemplateSyntaxError():
            remedy = "Close each {{ and {%. To print them as they are, put them between {% raw %} and {% endraw %}."
            return f"This is not a valid template: {detail}.", remedy
        case TemplateNotFound():
            return f"There is no template '{detail}'.", "Only files in text/ and templates/ can be included."
        case UndefinedError():
            return f"This quotes a value that does not exist: {detail}.", "The manual lists the names to use."
        case RecursionError():
            remedy = "Give the macro a case in which it stops. To add to a template, put built-in/ before its name."
            return "This never ends, since a macro calls itself or a file includes itself.", remedy
        case OverBudgetError():
            remedy = "Look for loops within loops, or for a value that keeps growing."
            return f"This goes past a limit, since {detail}.", remedy
        case SecurityError():
            return f"A template may not do this: {detail}.", "Use only the values that the manual lists."
    return f"This cannot be worked out: {detail}.", "Check it against the manual's examples."
