"""Puts back what a site's own templates may not leave out: the verdict, its reservations and the recommendations."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from peatdocs import appearance, packaged
from peatdocs.assessment.outcome import Outcome
from peatdocs.assessment.works.by_place import ByPlace
from peatdocs.report import document
from peatdocs.report.document import Block, Span


def with_verdict(blocks: Sequence[Block], outcome: Outcome) -> tuple[Block, ...]:
    """A chapter's blocks, with the verdict and its reservations added at the top unless they are all there already."""
    said = _words(blocks)
    needed = [outcome.headline, *(reservation.text for reservation in outcome.reservations)]
    if outcome.clean or all(_plain(words) in said for words in needed):
        return tuple(blocks)
    statement: list[Block] = [document.Paragraph((Span(f"{outcome.headline}.", bold=True),))]
    if outcome.reservations:
        clauses = (document.Paragraph((Span(reservation.text),)) for reservation in outcome.reservations)
        statement.append(document.Paragraph((Span(packaged.load("verdict.yml")["reservations"]),)))
        statement.append(document.Items(tuple((clause,) for clause in clauses)))
    return (document.Callout(tuple(statement), appearance.BAND_TINTS.get(outcome.tint, "")), *blocks)


def with_standings(blocks: Sequence[Block], works: ByPlace) -> Iterator[Block]:
    """The blocks of the parts' sheets. A failing part's sheet that does not open by saying so gains a callout."""
    for block, following in zip_longest(blocks, blocks[1:]):
        yield block
        if isinstance(block, document.Heading) and block.page and (standing := works.standings[block.title]).fails:
            words = packaged.load("verdict.yml")["parts"][standing.row["band"]]
            if not (following and _words([following]).startswith(words)):
                yield document.Callout(
                    (document.Paragraph((Span(f"{words}.", bold=True),)),), appearance.BAND_TINTS[standing.tint]
                )


def lacking(recommendations: Iterable[tuple[Block, ...]], report: Iterable[Block]) -> tuple[Block, ...]:
    """A section that lists the recommendations which are nowhere in a report. Empty if they are all there."""
    said = _words(report)
    left_out = tuple(item for item in recommendations if _words(item) not in said)
    heading = document.Heading(2, packaged.load("verdict.yml")["recommendations"], "#")
    return (heading, document.Items(left_out, start=1)) if left_out else ()


def _words(blocks: Iterable[Block]) -> str:
    paragraphs = (block for block in document.walk(blocks) if isinstance(block, document.Paragraph))
    return _plain(" ".join(document.plain(paragraph.text) for paragraph in paragraphs))


def _plain(text: str) -> str:
    return " ".join(text.split())
