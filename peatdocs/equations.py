"""Typesets equations as outlines, which need neither a script nor a font."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from xml.etree import ElementTree

from peatdocs import appearance

LONGEST = 2000
FORMULA = re.compile(r"(?<![\\$])\$\$(?!\$)((?:(?!\n[ \t>]*\n)[^$\\]|\\.)++)\$\$", re.DOTALL)
"""A formula in the engineer's text: LaTeX between two pairs of dollar signs, with no empty line in it."""

_SIZE_PX = 15
_LARGEST_PX = 3000
_MOST_WORK = 10_000
"""About eight fractions within one another, which take a second. Each level more than doubles the time."""
_DEFINITION = re.compile(r"\\(def|(re)?new(command|environment)|Declare)")
_ROWS = ("math", "mrow", "mstyle", "mtr", "mtd")


class FormulaError(ValueError):
    """A formula cannot be typeset. The message says why, in words that can follow "since"."""


def as_meant(typed: str) -> str:
    """The LaTeX of a formula in the engineer's text. A quoted value has had its punctuation escaped for Markdown."""
    unescaped = re.sub(r"\\\\|\\([-+./=<>()'*])", lambda escape: escape[1] or escape[0], typed)
    return " ".join(unescaped.split())


@lru_cache(maxsize=1000)
def as_svg(latex: str) -> bytes:
    """One displayed equation. Raises :class:`FormulaError`."""
    if _work(as_mathml(latex)) > _MOST_WORK:
        raise FormulaError("its fractions, powers or brackets are nested too deeply")
    with _quietly():
        import ziamath

        ziamath.config.svg2 = False
        ziamath.config.precision = 2
        svg: str = ziamath.Latex(latex, size=_SIZE_PX, color=appearance.INK).svg()
    *_, width, height = map(float, ElementTree.fromstring(svg).attrib["viewBox"].split())
    if not (0 < width < _LARGEST_PX and 0 < height < _LARGEST_PX):
        raise FormulaError("it is empty, or far larger than a page")
    return svg.encode()


@lru_cache(maxsize=1000)
def fault(latex: str) -> str:
    """Why a formula would not come out as it was meant, or nothing if it would."""
    try:
        as_svg(latex)
    except FormulaError as error:
        return str(error)
    unknown = (name.text for name in as_mathml(latex).iterfind(".//{*}mi") if re.match(r"\\[a-zA-Z]", name.text or ""))
    return next((f"{command} is not a known command" for command in unknown if command != r"\tag"), "")


def as_mathml(latex: str) -> ElementTree.Element:
    """The formula as the typesetter reads it. Raises :class:`FormulaError`."""
    if len(latex) > LONGEST:
        raise FormulaError(f"it has more than {LONGEST:,} characters")
    if _DEFINITION.search(latex):  # A few such lines can stand for millions of symbols.
        raise FormulaError("it defines a command of its own")
    with _quietly():
        from ziamath.tex import tex2mml

        return ElementTree.fromstring(tex2mml(latex))


def _work(element: ElementTree.Element, depth: int = 0) -> float:
    """A measure of how long a formula would take to typeset.

    ziamath sets the inside of a fraction, a power or a stretched bracket twice or more, to learn its size.
    """
    if depth > 100:
        return _MOST_WORK + 1
    plain = element.tag.rpartition("}")[2] in _ROWS and not any(child.get("fence") for child in element)
    return 1 + (1 if plain else 2.3) * sum(_work(child, depth + 1) for child in element)


@contextmanager
def _quietly() -> Iterator[None]:
    """Silence the typesetter's warnings and logging, and turn any error that it raises into a :class:`FormulaError`."""
    # ziamath logs to the root logger, which would give that logger a handler unless it has one.
    logging.root.addHandler(silent := logging.NullHandler())
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:  # Bad LaTeX ends in any of a dozen kinds.
        raise FormulaError("it is not valid LaTeX") from error
    finally:
        logging.root.removeHandler(silent)
