"""Writes the folium page of each view."""

import html
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import folium
import numpy as np
from branca.element import Element, MacroElement
from folium.template import Template
from markupsafe import Markup
from xstatic.pkg import leaflet

from peatdocs import appearance, packaged
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.terrain.grid import Bounds, enclosing, grown
from peatdocs.figures.framing import subject
from peatdocs.figures.layers import extent, runout
from peatdocs.figures.layers.kinds import MapLayer
from peatdocs.figures.layers.views import VIEWS, alternatives, backdrop
from peatdocs.figures.webmap.export import Export

_ASSETS = Path(__file__).with_name("assets")
_LEAFLET = ("leaflet.js", "leaflet.css", "images/layers.png", "images/layers-2x.png", "images/marker-icon.png")
_SCRIPTS = ("page.js", "symbols.js", "layers.js", "labels.js", "popups.js", "lookup.js", "address.js", "map.js")
_SURROUNDINGS_M = 1000
_SCREEN_MM = 250
_DEEPEST_ZOOM = 21


def write(
    assessment: Assessment,
    views: Collection[str],
    marks: Sequence[str],
    sheets: Mapping[str, str],
    homes: Mapping[str, tuple[str, str]],
) -> dict[str, bytes]:
    """The pages, the layers that they share and everything else that they load."""
    themes = {name: declare(assessment) for name, declare in VIEWS.items()}
    further = [*alternatives(assessment)]
    if "sections" in assessment.results:
        from peatdocs.figures.webmap.sections import sections  # A site with no section needs no solver.

        further += sections(assessment)
    atlas = Atlas(assessment, themes, further, extent.of_site(assessment), subject.shown(assessment))
    if reached := runout.reached_ground(assessment):
        atlas = replace(atlas, also_shown={"runout": reached})
    return atlas.files(views, marks, sheets, homes)


@dataclass(frozen=True)
class Atlas:
    """A set of web maps of one site. Each opens on its own view, and offers the layers of all the others."""

    assessment: Assessment
    themes: Mapping[str, Sequence[MapLayer]]
    """The layers that each view opens with."""
    further: Sequence[MapLayer]
    """Those that no view opens with."""
    bounds: Bounds
    opening: Bounds
    """The ground that a map first shows."""
    hidden: Collection[str] = ()
    """The titles of the layers of the backdrop to leave out."""
    home: str = "Report"
    """The words of the link back from a map that is opened by itself."""
    also_shown: Mapping[str, Bounds] = field(default_factory=dict)
    """By view, the further ground that it must open with."""

    def files(
        self,
        views: Collection[str],
        marks: Sequence[str],
        sheets: Mapping[str, str],
        homes: Mapping[str, tuple[str, str]],
    ) -> dict[str, bytes]:
        """The page of each of these views, and all that they load."""
        assessment, themes = self.assessment, self.themes
        west, south, east, north = self.bounds
        span = max(east - west, north - south, _SURROUNDINGS_M)
        wider = enclosing([grown(self.bounds, _SURROUNDINGS_M), *self.also_shown.values()])
        beneath = [each for each in backdrop(assessment, wider, span / _SCREEN_MM) if each.title not in self.hidden]
        layers: dict[str, MapLayer] = {}
        for layer in (*(layer for theme in themes.values() for layer in theme), *self.further, *beneath[::-1]):
            layers.setdefault(layer.title, layer)
        export = Export(assessment, wider, sheets)
        top_first = sorted(layers.values(), key=lambda layer: -layer.stack)
        scripts = {layer.title: export.add(layer) for layer in top_first}
        export.add_places()
        files = export.files
        for view in views:
            opening = export.corners(enclosing([self.opening, self.also_shown.get(view, self.opening)]))
            shown = {layer.title for layer in (*themes[view], *beneath)}
            listed = dict.fromkeys([*(layer.title for layer in themes[view]), *layers])
            caption, address = homes.get(view, ("Map", ""))
            page = _map(assessment, {title: scripts[title] for title in listed}, scripts, shown, opening)
            words = {"site": assessment.site.settings.title, "caption": caption, "marks": " · ".join(marks)}
            files[f"{view}.html"] = _framed(page, words | {"home": address, "back": self.home}).encode()
        files |= {f"leaflet/{name}": (Path(leaflet.BASE_DIR) / name).read_bytes() for name in _LEAFLET}
        files |= {name: (_ASSETS / name).read_bytes() for name in (*_SCRIPTS, "map.css")}
        files |= {f"fonts/{style}.ttf": appearance.font_file(style).read_bytes() for style in ("Regular", "Semibold")}
        return files


class _Start(MacroElement):
    """Hands the map and its layers to ``map.js``."""

    _template = Template((_ASSETS / "start.js.jinja").read_text(encoding="utf-8"))

    corners: list[list[float]]
    bases: list[tuple[dict[str, Any], Element]]
    overlays: list[tuple[dict[str, Any], Element]]


def _map(
    assessment: Assessment,
    listed: Mapping[str, str],
    stacked: Collection[str],
    shown: Collection[str],
    corners: list[list[float]],
) -> folium.Map:
    """One folium map, with its base maps and an empty group for each layer, which ``map.js`` fills.

    ``listed`` has each layer's script by its title, in the legend's order. ``stacked`` has the titles from the top
    layer down, and ``shown`` those that are switched on at first.
    """
    page = folium.Map(
        np.mean(corners, axis=0).tolist(),
        tiles=None,
        font_size="13px",
        maxZoom=_DEEPEST_ZOOM,
        zoomSnap=0.25,
        fadeAnimation=False,
        trackResize=False,  # map.js watches the map itself, which also changes size when the layers are listed.
    )
    page.default_js = [(name, name) for name in ("leaflet/leaflet.js", *_SCRIPTS)]
    page.default_css = [(name, name) for name in ("leaflet/leaflet.css", "map.css")]
    page.glyphicons_css = ""
    start = _Start()  # type: ignore[no-untyped-call]
    start.corners, start.bases, start.overlays = corners, [], []
    # A request for a tile tells its server where the site is, so none is made until the reader asks.
    for base in packaged.load("base_maps.yml") if assessment.site.settings.crs else ():
        # The Referer then names the server that holds the report, and not the report.
        tiles = folium.TileLayer(**base["layer"], max_zoom=_DEEPEST_ZOOM, referrer_policy="strict-origin", show=False)
        start.bases.append(({"title": base["title"], "needsReferer": base["needs_referer"]}, tiles.add_to(page)))
    for title, script in listed.items():
        about = {"title": title, "path": script, "depth": list(stacked).index(title), "usual": title in shown}
        start.overlays.append((about, folium.FeatureGroup(show=False).add_to(page)))
    start.add_to(page)
    return page


def _framed(page: folium.Map, words: Mapping[str, str]) -> str:
    """The page, with its bar and its list of layers around the map. ``words`` fill the bar."""
    root: Any = page.get_root()
    root.title = html.escape(f"{words['caption']} – {words['site']}")
    frame = Markup((_ASSETS / "frame.html").read_text(encoding="utf-8"))
    bar = frame.format(**words)
    # folium reads each of its elements as a template, so the user's words go in afterwards.
    document = _numbered(str(root.render())).replace("<html>", '<html lang="en-GB">', 1)
    # folium's own viewport stops a reader from enlarging the text.
    document = re.sub(r'(?<=name="viewport" content=")[^"]*', "width=device-width, initial-scale=1", document, count=1)
    return document.replace("<body>", f"<body>\n{bar}", 1)


def _numbered(page: str) -> str:
    """A page with folium's random ids replaced by 0, 1, 2 and so on, so that every build gives the same bytes."""
    numbers: dict[str, int] = {}
    return re.sub(
        r"(?<=_)[0-9a-f]{32}(?![0-9a-f])", lambda found: str(numbers.setdefault(found[0], len(numbers))), page
    )
