"""Runs the templates of one document, and the engineer's text with them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from jinja2.environment import TemplateModule
from jinja2.runtime import Macro
from markupsafe import Markup

from peatdocs import formats, packaged
from peatdocs.assessment.advice import Priority
from peatdocs.assessment.issuing import documents
from peatdocs.assessment.issuing.documents import REPORT, Document
from peatdocs.assessment.issuing.issue import Issue
from peatdocs.assessment.issuing.printed import printed
from peatdocs.assessment.methods import METHODS, Topic
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.by_place import ByPlace
from peatdocs.figures.diagrams import log_sheets
from peatdocs.findings import Findings
from peatdocs.inputs.wording import nearest
from peatdocs.report import document
from peatdocs.report.advising import Adviser, headed
from peatdocs.report.budget import AlreadyOverError, Budget
from peatdocs.report.cover import SiteTerms
from peatdocs.report.document import Block
from peatdocs.report.filters import FactorFormat, filters
from peatdocs.report.markdown import NestingError, Reader
from peatdocs.report.marks import Marks
from peatdocs.report.placing import Placing
from peatdocs.report.safe_tables import known
from peatdocs.report.sandbox import Sandbox
from peatdocs.report.sheets import Sheets
from peatdocs.report.sources import TemplateFinder
from peatdocs.report.tables import Col, Tabulator
from peatdocs.version import __version__

_DEEPEST_HEADING = 4
_SHARED = ("document-control", "references")
"""The chapters for which another document uses the report's template, unless it has its own."""


class Writer:
    """Runs the templates of one document, and gives each chapter as blocks.

    A fault in one of the site's own files goes into ``findings``. ``values`` are further names for the templates of
    this document alone.
    """

    def __init__(
        self,
        assessment: Assessment,
        findings: Findings,
        writing: Document = REPORT,
        values: Mapping[str, object] | None = None,
    ) -> None:
        site, words = assessment.site, SiteTerms.of(assessment)
        self.sources = TemplateFinder(site)
        self.placed: set[str] = set()
        """The stems of the engineer's texts that have been used."""
        self._assessment, self._findings, self._writing = assessment, findings, writing
        self._reader = Reader(Marks(), self._picture)
        written = self.sources.written
        budget = Budget(_size(assessment) if written else 0, written, self._reader.weight)
        self._sandbox = Sandbox(self.sources, budget)
        self._adviser = Adviser(assessment, self.sources, self._sandbox, self._reader.marks)
        self.works = ByPlace.of(assessment)
        self.sheets = Sheets(assessment, self.works, self._adviser)
        self._methods: dict[str, TemplateModule] = {}
        tabulator = Tabulator(self._sandbox, FactorFormat(site.settings.analysis), words.soil)
        placing = Placing(assessment, self.sources, self._reader, tabulator)
        self._sandbox.filters.update(filters(site.settings.analysis))
        self._sandbox.tests["known"] = known
        self._sandbox.globals.update(
            {name: getattr(placing, name) for name in vars(Placing) if not name.startswith("_")},
            col=Col,
            slot=self._slot,
            topics=self._topics,
            text=self._text,
            has_text=site.prose.__contains__,
            published=lambda name: packaged.catalogue("published")[name],
            settings=site.settings,
            analysis=site.settings.analysis,
            results={method.name: assessment.results.get(method.name) for method in METHODS},
            outcome=assessment.outcome,
            works=self.works,
            sheets=self.sheets,
            findings=printed(assessment.findings, site.digests),
            conversions=site.conversions,
            issue=assessment.of(Issue),
            words=words,
            document={
                "noun": writing.noun,
                "label": site.settings.submission.label if writing is REPORT else "",
                "shares_sign_off": len(documents.issued(assessment.results)) > 1,
            },
            program=f"peatdocs {__version__}",
            log_sheets=log_sheets.deal,
            **values or {},
        )

    def chapter(self, name: str) -> tuple[Block, ...]:
        """A chapter of the outline: its template, or else whatever the methods have for it."""
        with self._blaming():
            template = f"{self._writing.templates}/{name}.md"
            if template not in self.sources and name in _SHARED:
                template = f"{REPORT.templates}/{name}.md"
            if template not in self.sources:
                return self._reader.blocks(self._slot(name)) if self._writing is REPORT else ()
            return self._reader.blocks(self._sandbox.get_template(template).render())
        return ()

    def opening(self) -> tuple[Block, ...]:
        """What the document's first page on the website opens with."""
        folder = "parts" if self._writing is REPORT else self._writing.templates
        with self._blaming():
            return self._reader.blocks(self._sandbox.get_template(f"{folder}/opening.md").render())
        return ()

    def title_of(self, stem: str) -> str:
        """The title of one of the engineer's texts. One that comes from the file's name loses the document's prefix."""
        title = self._assessment.site.prose[stem].title
        return _spaced(stem.removeprefix(self._writing.text_prefix)) if title == _spaced(stem) else title

    def prose(self, stem: str, level: int) -> tuple[Block, ...]:
        """One of the engineer's texts, with its highest headings at this level."""
        self.placed.add(stem)
        blocks: tuple[Block, ...] = ()
        with self._blaming(self._assessment.site.prose[stem].file):
            blocks = self._reader.blocks(self._sandbox.get_template(f"text/{stem}.md").render())
        top = min((block.level for block in blocks if isinstance(block, document.Heading)), default=level)
        return tuple(
            replace(block, level=min(block.level - top + level, _DEEPEST_HEADING))
            if isinstance(block, document.Heading)
            else block
            for block in blocks
        )

    def recommendations(self) -> list[tuple[Block, ...]]:
        """Every recommendation of the assessment, the most pressing first."""
        with self._blaming():
            items = (headed(each, self._adviser.words(method, each)) for method, each in self._assessment.advice)
            return list(map(self._reader.blocks, items))
        return []

    def _text(self, stem: str, level: int = 3) -> Markup:
        """The engineer's text for a named place, if there is any."""
        if stem not in self._assessment.site.prose:
            return Markup()
        prefix, title = self._writing.text_prefix, self.title_of(stem)
        if prefix and stem.startswith(prefix) and title.lower() != _spaced(stem.removeprefix(prefix)).lower():
            # The heading that it opened with was read as its title.
            return self._reader.marks.place(document.Heading(level, title, "#"), *self.prose(stem, level + 1))
        return self._reader.marks.place(*self.prose(stem, level))

    def _slot(self, name: str, *about: object) -> Markup:
        """The output of every method's macro of this name, as one piece of Markdown.

        The macros are given ``about``, such as the part that a sheet is for.
        """
        said = Markup("\n\n").join(part for parts in self._topics(name, *about).values() for part in parts)
        return self._adviser.reservations(said) if name == "reservations" else said

    def _topics(self, name: str, *about: object) -> dict[str, list[Markup]]:
        """The output of every method's macro of this name, under the heading of each topic that has any."""
        said: dict[str, list[Markup]] = {topic.value: [] for topic in Topic}
        for method in METHODS:
            if method.topic and method.name in self._assessment.results:
                part = self._say(method.name, name, *about)
                if name in list(Priority):
                    with self._blaming():
                        part = self._adviser.recommendations(method.name, Priority(name), part)
                said[method.topic] += [part] if part.strip() else []
        return {topic: parts for topic, parts in said.items() if parts}

    def _say(self, step: str, name: str, *about: object) -> Markup:
        """The output of a method's macro of this name, if it has one."""
        if f"methods/{step}.md" in self.sources:
            with self._blaming():
                if isinstance(macro := getattr(self._method(step), name.replace("-", "_"), None), Macro):
                    return Markup(_rewriting_tracebacks(self._sandbox, lambda: macro(*about)))
        return Markup()

    def _method(self, step: str) -> TemplateModule:
        if step not in self._methods:
            template = self._sandbox.get_template(f"methods/{step}.md")
            values = {"result": self._assessment.results[step]}
            self._methods[step] = _rewriting_tracebacks(self._sandbox, lambda: template.make_module(values))
        return self._methods[step]

    def _picture(self, address: str, caption: str, label: str) -> Sequence[Block]:
        site = self._assessment.site
        pictures = {**site.images, **{photo.file.lower(): photo.path for photo in site.photos}}
        name = address.replace("\\", "/").lower().removeprefix("../").removeprefix("./")
        if path := pictures.get(name):
            return [document.Figure(path, caption, label=formats.anchor(label.replace("-", " ")))]
        near = nearest(name, pictures)
        place = self.sources.mention(address) or self.sources.mention("![") or {}
        place["remedy"] = f"Did you mean {near}?" if near else "Copy it into images/, and give its name from there."
        self._findings.error("text-error", f"There is no picture '{address}' in images/ or photos/.", **place)
        return []

    @contextmanager
    def _blaming(self, file: str = "templates") -> Iterator[None]:
        """Record a failure in the site's own text or templates as a finding, and carry on. Any other is raised."""
        try:
            yield
        except AlreadyOverError:
            pass
        except NestingError as error:
            self._findings.error("too-large", f"It is refused, since {error}.", file=file, remedy="Nest them less.")
        except Exception as error:
            if not self.sources.blame(error, self._findings):
                raise


def _spaced(stem: str) -> str:
    return stem.replace("-", " ").capitalize()


def _size(assessment: Assessment) -> int:
    """The size of a site for the budget: the rows in its tables and results, and 100 for each photograph."""
    results = (table for result in assessment.results.values() for table in result.tables().values())
    return sum(map(len, (*assessment.site.tables.values(), *results))) + 100 * len(assessment.site.photos)


def _rewriting_tracebacks(sandbox: Sandbox, call: Any) -> Any:
    """Call a macro so that a fault shows the template's line, as it does under ``render``."""
    try:
        return call()
    except Exception:
        sandbox.handle_exception()
