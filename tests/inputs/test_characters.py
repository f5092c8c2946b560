import json
import re

from peatdocs import appearance
from peatdocs.inputs.load import read_site
from tests.support import PROBES, make_site


def missing(site):
    found = [each for each in read_site(site).findings if each.code == "missing-character"]
    return {(each.file, each.line, each.column, re.search(r"U\+\w+", each.message)[0]) for each in found}


def test_a_character_that_the_fonts_lack_is_a_warning_where_it_first_stands(tmp_path):
    line = {"type": "LineString", "coordinates": [[-9.319, 52.867], [-9.317, 52.868]]}
    stream = {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {"name": "川"}, "geometry": line}],
    }
    files = {
        "probes.csv": PROBES.replace("P2", "泥2").replace("P3", "泥3"),
        "text/walkover.md": "Dry.\n\uf0b7 A bullet from Word.\n&#x70AD;",
        "gis/watercourses.geojson": json.dumps(stream),
    }
    assert missing(make_site(tmp_path, files, title="Bog 🦆")) == {
        ("site.yml", 2, "title", "U+1F986"),
        ("probes.csv", 3, "id", "U+6CE5"),
        ("text/walkover.md", 2, "", "U+F0B7"),
        ("text/walkover.md", 3, "", "U+70AD"),
        ("gis/watercourses.geojson", None, "name", "U+5DDD"),
    }


def test_what_the_fonts_have_and_what_is_invisible_are_not(tmp_path):
    assert missing(make_site(tmp_path, {"text/walkover.md": "Ḃó ŵ φ′ ≤ Торф ✓ cᵤ ☀\ufe0f a\u200db\xad"})) == set()


def test_the_fonts_have_every_character_that_is_not_looked_up(monkeypatch):
    everyday = re.sub(rf"{appearance.RARE}|\s", "", "".join(map(chr, range(0x2100))))
    monkeypatch.setattr(appearance, "RARE", ".")
    assert appearance.unprintable(everyday) == []
