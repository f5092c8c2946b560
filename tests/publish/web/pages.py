"""A website made from blocks given here, which is quicker than one from a whole report."""

from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

from peatdocs import formats
from peatdocs.cache import Cache
from peatdocs.publish import web
from peatdocs.publish.publication import Publication
from peatdocs.report.document import Chapter, Cover, Heading, Paragraph, Span
from peatdocs.report.numbering import Numbering

COVER = {
    "title": "Test Wind Farm",
    "subtitle": "Peat Stability Assessment",
    "label": "",
    "facts": (),
    "consultant": "",
    "issue": "",
    "marks": ("Draft",),
    "notice": "",
    "fingerprint": "0123456789ab",
    "colour": "#1d4f5c",
}


def website(out, *chapters, opening=(), assessment=None, **cover):
    front = [Chapter("document-control", "Document control", ())]
    report = Numbering(Cover(**COVER | cover)).report(front, chapters, opening)
    out.mkdir(exist_ok=True)
    web.Website(Publication(assessment, report, Cache())).write(out)
    return out


def words(text, target=""):
    return Paragraph((Span(text, target=target),))


def sheet(name, *blocks):
    stem = formats.anchor(name).lower()
    return Heading(2, name, label=f"part-{stem}", page=f"works/{stem}"), *blocks


def broken_addresses(built):
    """Each address in the report's pages that is not relative, or leads to no file or anchor. Citations may leave."""
    pages = {path.resolve(): Parsed(path) for path in [*built.glob("*.html"), *built.glob("works/*.html")]}
    for path, page in pages.items():
        for address in map(urlsplit, page.values("href", "src")):
            if address.scheme and path.name == "references.html":
                continue
            target = (path.parent / (unquote(address.path) or path.name)).resolve()
            relative = not (address.scheme or address.netloc or address.path.startswith("/"))
            anchored = target not in pages or unquote(address.fragment) in ("", *pages[target].values("id"))
            if not (relative and target.is_file() and anchored):
                yield path.name, address.geturl()


class Parsed(HTMLParser):
    """A page's tags, ids, addresses and words."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self._words = [], [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = "".join(self._words)

    def values(self, *names):
        return [value for name, value in self.attributes if name in names]

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self._words.append(data)
