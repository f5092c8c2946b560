"""Mends the one thing in a drawing that PDF/A forbids.

matplotlib numbers a font's characters beyond Latin-1 from 0, and PDF/A keeps that code for a missing glyph. So the
character that has it is given the next free code instead.

matplotlib has no setting for this, and the mend relies on how it lays out a font's tables. So pyproject.toml bounds its
version, and tests/publish/test_glyph_codes.py fails if that layout changes, or if matplotlib stops using code 0. This
module can then go.
"""

import pikepdf

_ZERO = bytes(2)


def free_code_zero(page: pikepdf.Page) -> None:
    """Change a page's fonts and text so that neither uses code 0."""
    fonts = page.obj.Resources.get("/Font", pikepdf.Dictionary())
    codes = {name: code for name, font in fonts.items() if (code := _moved(font))}
    if not codes:
        return
    instructions, code = pikepdf.parse_content_stream(page), None
    for index, instruction in enumerate(instructions):
        operands, operator = instruction.operands, instruction.operator
        if str(operator) == "Tf":
            code = codes.get(str(operands[0]))
        elif code and str(operator) in ("Tj", "TJ"):
            instructions[index] = pikepdf.ContentStreamInstruction([_recoded(operands[0], code)], operator)
    page.obj.Contents.write(pikepdf.unparse_content_stream(instructions))


def _moved(font: pikepdf.Object) -> bytes | None:
    """Give the glyph, the width and the meaning of code 0 to a new code, and return that."""
    if "/DescendantFonts" not in font:
        return None
    face = font.DescendantFonts[0]
    glyphs = face.CIDToGIDMap.read_bytes()
    if glyphs[:2] == _ZERO:
        return None
    code = len(glyphs) // 2
    face.CIDToGIDMap.write(_ZERO + glyphs[2:] + glyphs[:2])
    # The codes run from 0 without a gap, so their widths and their meanings are each one list.
    face.W = pikepdf.Array([1, [*list(face.W[1])[1:], face.W[1][0]]])
    head, _, rest = font.ToUnicode.read_bytes().partition(b"\n<0000> <%04x> [" % (code - 1))
    meanings, _, tail = rest.partition(b"]")
    first, *others = meanings.split()
    font.ToUnicode.write(head + b"\n<0001> <%04x> [%b]" % (code, b" ".join([*others, first])) + tail)
    return code.to_bytes(2)


def _recoded(shown: pikepdf.Object, code: bytes) -> pikepdf.Object:
    """The text that an instruction shows, two bytes to a character, with ``code`` in place of each code 0."""
    if isinstance(shown, pikepdf.Array):
        return pikepdf.Array(_recoded(part, code) for part in shown.as_list())
    if not isinstance(shown, pikepdf.String):
        return shown
    text = bytes(shown)
    pairs = (text[start : start + 2] for start in range(0, len(text), 2))
    return pikepdf.String(b"".join(code if pair == _ZERO else pair for pair in pairs))
