"""What every output is given: the report, the assessment behind it, and its pictures, each made at most once."""

import datetime
import hashlib
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Self

from peatdocs import equations
from peatdocs.assessment.issuing.issue import Issue
from peatdocs.assessment.steps import Assessment
from peatdocs.cache import Cache
from peatdocs.figures import render
from peatdocs.figures.catalogue import Drawing
from peatdocs.inputs.site import Site
from peatdocs.publish import keys, photographs
from peatdocs.report.document import Block, Equation, Figure, Report, walk
from peatdocs.workers import Job

_DOTS_PER_INCH = {"figure": 200, "plan": 150}


@dataclass(frozen=True)
class Picture:
    """A PNG or a JPEG, with no metadata, and its natural size on paper."""

    data: bytes
    suffix: str
    width_mm: float
    height_mm: float


@dataclass(frozen=True)
class Publication:
    """The composed documents, with their assessment. Its methods give each picture, from the cache if it is there."""

    assessment: Assessment
    report: Report
    cache: Cache
    companions: tuple[Report, ...] = ()
    """The other documents from the same assessment, such as the Peat Management Plan."""
    pango_version: str | None = None
    """None if no PDF is to be made. It is in the pages' cache key, as another version may break lines elsewhere."""
    compared_sites: tuple[Site, ...] = ()
    """In a comparison, every layout's site, since its plan and its map show them all."""

    @cached_property
    def data_key(self) -> str:
        """Text that changes whenever the data do, for the keys of what is made from them."""
        sites = self.compared_sites or (self.assessment.site,)
        return " ".join(keys.of_data(site) for site in sites)

    @property
    def date(self) -> datetime.date | None:
        """That of the revision, if there is one."""
        return self.assessment.of(Issue).date

    @property
    def documents(self) -> tuple[Report, ...]:
        """The report, and then its companions."""
        return self.report, *self.companions

    def singly(self) -> list[Self]:
        """A publication for each document by itself. They share their pictures."""
        return [replace(self, report=each, companions=()) for each in self.documents]

    def start_drawings(self) -> None:
        """Have any workers start on the drawings that they have not been given yet."""
        for _, drawing in self._drawings():
            self.cache.jobs.start(*self._drawing_job(drawing), for_workers=not drawing.is_plan)

    def start_pictures(self) -> None:
        """Make every drawing, and have any workers start on its picture."""
        for figure, drawing in self._drawings():
            self.cache.jobs.start(*self._picture_job(drawing, figure.kind))

    def vector(self, drawing: Drawing) -> bytes:
        """A drawing, as a one-page PDF."""
        return self.cache.data(*self._drawing_job(drawing))

    def picture(self, figure: Figure) -> Picture:
        """Any figure, as a picture."""
        if isinstance(figure.source, Path):
            return self.photograph(figure.source, _room(figure))
        picture = self.cache.data(*self._picture_job(figure.source, figure.kind))
        return _measured(picture, _DOTS_PER_INCH[figure.kind])

    def photograph(self, path: Path, room: photographs.Room = photographs.ANY_PICTURE) -> Picture:
        """A picture from the site's folder, such as a photograph or the logo: upright, and scaled down to its room."""
        key, job = self._photograph_job(path, room)
        try:
            data = self.cache.data(key, job)
        except OSError:  # The site's folder tells the user if the file has changed or gone.
            data = photographs.prepared(self.assessment.site.folder.again(path), room)
        return _measured(data, photographs.DOTS_PER_INCH)

    def start_photographs(self) -> None:
        """Have any workers start on the figures that are pictures from the site's folder."""
        for figure in self._figures():
            if isinstance(figure.source, Path):
                self.cache.jobs.start(*self._photograph_job(figure.source, _room(figure)))

    def equation(self, equation: Equation) -> bytes:
        """An equation, typeset as SVG. Its width and height are in CSS pixels."""
        return self.cache.data(f"equation {equation.latex}", lambda: equations.as_svg(equation.latex))

    def _drawing_job(self, drawing: Drawing) -> tuple[str, Job]:
        return _drawing_job(drawing, self.assessment, self.data_key)

    def _photograph_job(self, path: Path, room: photographs.Room) -> tuple[str, Job]:
        digest = self.assessment.site.folder.digest_at(path)
        return f"photograph {digest} {room}", partial(photographs.from_file, path, digest, room)

    def _picture_job(self, drawing: Drawing, kind: str) -> tuple[str, Job]:
        pdf, resolution = self.vector(drawing), _DOTS_PER_INCH[kind]
        return f"picture {hashlib.sha256(pdf).hexdigest()} {resolution}", partial(render.as_png, pdf, resolution)

    def _figures(self) -> Iterator[Figure]:
        return (block for each in self.documents for block in each.blocks() if isinstance(block, Figure))

    def _drawings(self) -> Iterator[tuple[Figure, Drawing]]:
        return ((figure, figure.source) for figure in self._figures() if isinstance(figure.source, Drawing))


def chart_starter(assessment: Assessment, cache: Cache) -> Callable[[Sequence[Block]], None]:
    """A function that has any workers start on the charts in a chapter, while the next chapter is composed.

    The build's own process may then never load matplotlib. A plan has to wait, since its title block has its number.
    """
    data_key = keys.of_data(assessment.site)

    def start(blocks: Sequence[Block]) -> None:
        for block in walk(blocks):
            if isinstance(block, Figure) and isinstance(block.source, Drawing) and not block.source.is_plan:
                cache.jobs.start(*_drawing_job(block.source, assessment, data_key), for_workers=True)

    return start


def _drawing_job(drawing: Drawing, assessment: Assessment, data_key: str) -> tuple[str, Job]:
    return f"drawing {data_key} {drawing!r}", partial(render.as_pdf, drawing, assessment)


def _room(figure: Figure) -> photographs.Room:
    return photographs.PHOTOGRAPH if figure.kind == "photo" else photographs.ANY_PICTURE


def _measured(data: bytes, dots_per_inch: float) -> Picture:
    from PIL import Image

    with Image.open(io.BytesIO(data)) as image:
        width, height = (25.4 * pixels / dots_per_inch for pixels in image.size)
        return Picture(data, ".jpg" if image.format == "JPEG" else ".png", width, height)
