"""XML as GIS programs write it, parsed within limits, with no entities and no namespaces."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from peatdocs.findings import Findings
from peatdocs.inputs import limits
from peatdocs.inputs.files.encoding import decode
from peatdocs.inputs.gis.georeference import UnreadableError


class XmlReader:
    """Parses the XML of one file, or of all the parts of one archive, which share the limit on elements."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._elements = 0

    def parse(self, data: bytes) -> Element:
        """The root element. Each tag has lost its prefix, which many programs use without declaring."""
        try:
            return self._tree(data)
        except (expat.ExpatError, ValueError, LookupError) as error:
            fault = f"It is not {self._kind}: {error}."
        # A text editor may have saved it in another encoding than it declares, or put a line above the declaration.
        if decoded := decode(data, "", Findings()):
            try:
                return self._tree(decoded.text.lstrip())
            except (expat.ExpatError, ValueError):
                pass
        raise UnreadableError(fault)

    def _tree(self, text: bytes | str) -> Element:
        builder, parser = TreeBuilder(), expat.ParserCreate()
        depth, count = 0, self._elements

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal depth, count
            depth, count = depth + 1, count + 1
            if depth > limits.XML_DEPTH or count > limits.XML_ELEMENTS:
                passed = (
                    f"{limits.XML_DEPTH} levels" if depth > limits.XML_DEPTH else f"{limits.XML_ELEMENTS:,} elements"
                )
                message = f"Its XML has more than {passed}, which is the limit."
                raise UnreadableError(message, "Export only what the site needs.", "too-large")
            builder.start(tag.rpartition(":")[2], attributes)

        def end(tag: str) -> None:
            nonlocal depth
            depth -= 1
            builder.end(tag.rpartition(":")[2])

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = builder.data
        parser.EntityDeclHandler = parser.AttlistDeclHandler = _refuse_declaration
        parser.Parse(text, True)
        self._elements = count
        return builder.close()


def _refuse_declaration(*_: object) -> None:
    raise UnreadableError("It declares XML entities, which are not expanded.", code="gis-link")
