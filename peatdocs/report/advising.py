"""Words the assessment's reservations and recommendations, for the slots in which templates list them."""

import re
from dataclasses import dataclass, replace
from typing import Any

from jinja2.runtime import Macro
from markupsafe import Markup

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.steps import Assessment
from peatdocs.report.marks import Marks
from peatdocs.report.sandbox import Sandbox, as_markdown
from peatdocs.report.sources import BUILT_IN, TemplateFinder


@dataclass(frozen=True)
class Adviser:
    """Puts the assessment's reservations and recommendations into words, as Markdown.

    A method's template may add items of its own to a slot. Those that only repeat the assessment's are dropped.
    """

    assessment: Assessment
    sources: TemplateFinder
    sandbox: Sandbox
    marks: Marks

    def reservations(self, added: Markup) -> Markup:
        """A line for each reservation, and then the lines that templates add."""
        texts = [reservation.text for reservation in self.assessment.outcome.reservations]
        lines = filter(None, map(str.strip, added.splitlines()))
        own = [line for line in lines if not any(text.startswith(self._bare(line)) for text in texts)]
        return Markup("\n".join([*map(as_markdown, texts), *own]))

    def recommendations(self, method: str, priority: Priority, added: Markup) -> Markup:
        """One method's recommendations of one priority as a numbered list, and then those that its template adds."""
        advised = [advice for advice in self.assessment.recommendations[method] if advice.priority is priority]
        worded = [self.words(method, advice) for advice in advised]
        items = list(map(headed, advised, worded))
        said = set(map(self._bare, worded))
        own = (item.strip() for item in re.split(r"(?m)^1\. ", added))
        items += [item for item in own if item and self._bare(item) not in said]
        return Markup("".join(f"1. {item}\n" for item in items))

    def words(self, method: str, advice: Recommendation) -> str:
        """One recommendation as one line of Markdown, without its priority and its stage."""
        template = f"recommendations/{method}.md"
        values = None
        if template not in self.sources:  # A small method keeps all its words in one file.
            template, values = f"methods/{method}.md", {"result": self.assessment.results[method]}
        # A site's own macros know the places as ``parts``.
        given = replace(advice, parts=advice.places)
        # A site's own file need not word them all, and an empty macro does not silence one.
        words = self._said(template, values, given) or self._said(BUILT_IN + template, values, given)
        if not words:
            raise LookupError(f"{template} has no words for '{advice.code}'.")
        return words

    def _said(self, name: str, values: dict[str, Any] | None, advice: Recommendation) -> str:
        """What a template's macro for this recommendation prints, on one line. Empty if it has no such macro."""
        try:
            template = self.sandbox.get_template(name)
            module = template.make_module(values) if values else template.module
            macro = getattr(module, advice.code.replace("-", "_"), None)
            return re.sub(r"\s*\n\s*", " ", str(macro(advice)).strip()) if isinstance(macro, Macro) else ""
        except Exception:
            self.sandbox.handle_exception()

    def _bare(self, markdown: str) -> str:
        """Some Markdown as bare words, for comparing.

        Marks are dropped, since two links to one place have different ones.
        """
        words = "".join(part for part in self.marks.split(str(markdown)) if isinstance(part, str))
        return " ".join(re.sub(r"\\(.)", r"\1", words).split())


def headed(advice: Recommendation, words: str) -> str:
    """A recommendation's line of Markdown, after its priority and its stage."""
    return f"**{advice.priority.words.capitalize()} priority, {advice.stage}.** {words}"
