"""The fields that keep numbers right when a reviewer edits the file: in captions, and in references to them.

Each field is saved with the report's own text, so nothing need be updated until something is changed.
"""

from collections.abc import Iterator

from markupsafe import Markup

from peatdocs.publish.office.word import markup
from peatdocs.report import document
from peatdocs.report.document import Chapter, Report

Counted = document.Table | document.Figure | document.Equation


class WordFields:
    """The bookmarks of one report, and the fields that lead to them."""

    def __init__(self, report: Report) -> None:
        self.bookmarks = {label: f"_Ref{number:09}" for number, label in enumerate(report.homes, start=1)}
        """By label. Word allows 40 letters, digits and underscores, and hides a name that starts with the last."""
        self._prefix, self._xml = report.cover.prefix, markup.macros()
        self._chapters = {chapter.name: chapter for chapter in report.chapters}
        self._homes = report.homes
        self._names = {label: name for chapter in report.chapters for label, *name in _names(chapter)}

    def number(self, block: Counted) -> Markup:
        """Such as ``7.2``: the chapter's number, and a count that starts again in each chapter."""
        if not block.number:
            return Markup()
        chapter = self._chapters[self._homes[block.label]]
        place, dot, sheet = block.number.removeprefix(f"{chapter.number}.").partition(".")
        # The sheets of a tiled plan, such as 4.1.2, repeat its count.
        count = self._field(f"SEQ {series(block)} " + (r"\c \* ARABIC" if sheet else r"\* ARABIC \s 1"), place)
        return self._chapter_number(chapter) + markup.runs(".") + count + markup.runs(dot + sheet)

    def reference(self, text: str, target: str, style: str = "", *, script: str = "") -> Markup:
        """Text that leads to a label. It follows the target's number only if it is that number, as ``Table 7.2`` is."""
        words = markup.runs(text, style, script=script)
        if target not in self.bookmarks:
            return words
        before, number, _ = self._names.get(target, ("", "", ""))
        if number and text.split() == (before + number).split():
            return markup.runs(before, style) + self.number_of(target, style)
        return Markup(self._xml.jump(words, self.bookmarks[target]))

    def number_of(self, target: str, style: str = "") -> Markup:
        """The number of a heading or of an equation, or the name of an appendix, a table or a figure."""
        _, number, switch = self._names[target]
        return self._field(rf"REF {self.bookmarks[target]} {switch}\h \* MERGEFORMAT", number, style)

    def _chapter_number(self, chapter: Chapter) -> Markup:
        """Word reads the heading above, so a caption can be moved. LibreOffice 7.4 cannot, and is given another way.

        Word's ``\\s`` drops all that is not the count, and ``\\n`` nothing, so neither suits ``Appendix 8-1.C``.
        """
        if chapter.appendix:
            in_word = "" if self._prefix else r"STYLEREF 1 \s"
            letter = chapter.number.removeprefix(self._prefix)
            return markup.runs(self._prefix) + self._field(r"SEQ Appendix \c \* ALPHABETIC", letter, in_word=in_word)
        in_word = r"STYLEREF 1 \n" if self._prefix else r"STYLEREF 1 \s"
        return self._field(rf"REF {self.bookmarks[chapter.name]} \n", chapter.number, in_word=in_word)

    def _field(self, instruction: str, text: str, style: str = "", *, in_word: str = "") -> Markup:
        return Markup(self._xml.field(instruction, markup.runs(text, style), in_word, Markup(style)))


def series(block: Counted) -> str:
    """What a block is counted as, such as ``Table`` or ``Plan``."""
    return block.series if isinstance(block, document.Figure) else type(block).__name__


def _names(chapter: Chapter) -> Iterator[tuple[str, str, str, str]]:
    """For each numbered label: the word that stays text, what the field gives, and the switch that asks for that."""
    of_paragraph = "\\n "
    if chapter.appendix:
        yield chapter.name, "", f"Appendix {chapter.number}", of_paragraph
    else:
        yield chapter.name, "Chapter ", chapter.number, of_paragraph
    for block in document.walk(chapter.blocks):
        match block:
            case document.Heading() if block.number:
                yield block.label, "Section ", block.number, of_paragraph
            case document.Equation() if block.number:
                yield block.label, "Equation ", block.number, ""
            case document.Table() | document.Figure() if block.number:
                yield block.label, "", f"{series(block)} {block.number}", ""
