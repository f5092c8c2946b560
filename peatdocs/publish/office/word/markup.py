"""The templates in ``parts/``, and runs of text. Every value is escaped on its way in."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from peatdocs import appearance
from peatdocs.compiled import CompiledTemplates
from peatdocs.publish.office.text import legal
from peatdocs.report.document import SUBSCRIPT_U

OUTLINES = {"chapters": 1, "appendices": 2}
"""The ids of the two lists that number the headings. Those of the lists in the text follow."""
_PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def part(name: str, **values: Any) -> str:
    """One whole file of the package."""
    return _PROLOGUE + _environment().get_template(name).render(values)


def macros() -> Any:
    """The pieces of the body, from ``parts/blocks.xml``."""
    return _environment().get_template("blocks.xml").module


def opening() -> str:
    """The start of the body's file."""
    return _PROLOGUE + str(macros().opening())


def runs(text: str, style: str = "", *, script: str = "") -> Markup:
    """Plain text, with its subscripts and line breaks. ``style`` is the markup of the run's properties."""
    pieces = str(escape(legal(text))).replace("\n", '</w:t><w:br/><w:t xml:space="preserve">').split(SUBSCRIPT_U)
    subscript = _run("u", style, "sub") if len(pieces) > 1 else ""
    return Markup(subscript.join(_run(piece, style, script) for piece in pieces))


def _run(escaped: str, style: str, script: str) -> str:
    style = str(style) + (
        f'<w:vertAlign w:val="{"subscript" if script == "sub" else "superscript"}"/>' if script else ""
    )
    properties = f"<w:rPr>{style}</w:rPr>" if style else ""
    return f'<w:r>{properties}<w:t xml:space="preserve">{escaped}</w:t></w:r>' if escaped else ""


def _legal(value: object) -> object:
    return legal(value) if type(value) is str else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "parts"),
        autoescape=True,
        finalize=_legal,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # Folding constants takes longer than it saves.
        bytecode_cache=CompiledTemplates(),
    )
    environment.filters["hex"] = lambda colour: colour.removeprefix("#").upper()
    environment.globals.update(appearance=appearance, runs=runs, outlines=OUTLINES)
    return environment
