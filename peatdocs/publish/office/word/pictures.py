"""The pictures of the Word file: each is kept once, however often it is placed."""

import io
from dataclasses import replace
from itertools import count
from typing import Any
from xml.etree import ElementTree

from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from markupsafe import Markup
from PIL import Image, ImageColor

from peatdocs import appearance
from peatdocs.figures import render
from peatdocs.publish.office.word import markup
from peatdocs.publish.publication import Picture

_UNITS_PER_MM = 36_000
_LARGEST_PNG_BYTES = 700_000
_POINTS_PER_PIXEL = 0.75
_EQUATION_DOTS_PER_INCH = 400


class Pictures:
    """Places pictures, and keeps the name of each one's file."""

    def __init__(self) -> None:
        self.names: dict[bytes, str] = {}
        self._numbers = count(1)

    def place(self, picture: Picture, about: str, room_mm: tuple[float, float], *, on_page: bool = False) -> Markup:
        """A picture at its natural size, or smaller if it must be: in the line, or in the middle of the page."""
        picture = _as_jpeg(picture) if picture.suffix == ".png" and len(picture.data) > _LARGEST_PNG_BYTES else picture
        name = self.names.setdefault(picture.data, f"picture{len(self.names) + 1}{picture.suffix}")
        scale = min(1, room_mm[0] / picture.width_mm, room_mm[1] / picture.height_mm) * _UNITS_PER_MM
        size = round(picture.width_mm * scale), round(picture.height_mm * scale)
        return Markup(markup.macros().picture(name, next(self._numbers), about, *size, on_page))


def _as_jpeg(picture: Picture) -> Picture:
    """A dozen plans with shaded relief would otherwise make a file too large to send by email."""
    with Image.open(io.BytesIO(picture.data)) as image:
        if image.has_transparency_data:
            return picture
        image.convert("RGB").save(buffer := io.BytesIO(), "JPEG", quality=85, subsampling=0)
    return replace(picture, data=buffer.getvalue(), suffix=".jpg")


def of_equation(svg: bytes) -> Picture:
    """A typeset equation, as a picture that any word processor shows.

    This is not a general SVG renderer: it draws only the paths and rectangles that ziamath makes of LaTeX. WeasyPrint
    could draw them, but the Word file must not need Pango. So pyproject.toml bounds ziamath's version, and
    tests/publish/test_libraries.py fails if it starts to make anything else.
    """
    from reportlab.pdfgen.canvas import Canvas

    drawing, pdf = ElementTree.fromstring(svg), io.BytesIO()
    left, top, width, height = map(float, drawing.attrib["viewBox"].split())
    canvas = Canvas(pdf, pagesize=(width * _POINTS_PER_PIXEL, height * _POINTS_PER_PIXEL))
    canvas.scale(_POINTS_PER_PIXEL, -_POINTS_PER_PIXEL)
    canvas.translate(-left, -top - height)
    for shape in drawing.iterfind(".//{*}*"):
        _draw(canvas, shape)
    canvas.showPage()
    canvas.save()
    size = (length * _POINTS_PER_PIXEL * 25.4 / 72 for length in (width, height))
    return Picture(render.as_png(pdf.getvalue(), _EQUATION_DOTS_PER_INCH), ".png", *size)


def _draw(canvas: Any, shape: ElementTree.Element) -> None:
    """Draw a path or a rectangle. Each is either a line, if it has a stroke, or else a filled shape."""
    is_line = "stroke" in shape.attrib
    colour = _colour(shape.get("stroke" if is_line else "fill", ""))
    canvas.setFillColorRGB(*colour)
    canvas.setStrokeColorRGB(*colour)
    canvas.setLineWidth(float(shape.get("stroke-width", 1)))
    if shape.tag.endswith("}path"):
        parse_path(shape.get("d", ""), pen := _Pen(canvas.beginPath()))
        canvas.drawPath(pen.path, stroke=is_line, fill=not is_line, fillMode=1)
    elif shape.tag.endswith("}rect"):
        box = (float(shape.attrib[key]) for key in ("x", "y", "width", "height"))
        canvas.rect(*box, stroke=is_line, fill=not is_line)


def _colour(name: str) -> list[float]:
    """Red, green and blue, from 0 to 1. A name that is not a colour gives that of the text."""
    try:
        levels = ImageColor.getrgb(name)
    except ValueError:
        levels = ImageColor.getrgb(appearance.INK)
    return [level / 255 for level in levels[:3]]


class _Pen(BasePen):  # type: ignore[misc]
    """Draws an outline into a ReportLab path. The names of the methods are fontTools'."""

    def __init__(self, path: Any) -> None:
        super().__init__()
        self.path = path

    def _moveTo(self, point: tuple[float, float]) -> None:  # noqa: N802
        self.path.moveTo(*point)

    def _lineTo(self, point: tuple[float, float]) -> None:  # noqa: N802
        self.path.lineTo(*point)

    def _curveToOne(self, *points: tuple[float, float]) -> None:  # noqa: N802
        self.path.curveTo(*(value for point in points for value in point))
