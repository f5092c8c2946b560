"""The files that give a website its typeface and its colour."""

from peatdocs import appearance


def files(accent: str) -> dict[str, bytes]:
    """The typeface with its licence, and the colours that the stylesheet uses, by path."""
    colours = {
        "accent": accent,
        "ink": appearance.INK,
        "muted": appearance.MUTED,
        "rule": appearance.RULE,
        "wash": appearance.WASH,
    }
    fonts = [*map(appearance.font_file, appearance.FONT_STYLES), appearance.font_file().with_name("LICENSE.txt")]
    variables = "".join(f"--{name}:{colour};" for name, colour in colours.items())
    return {"assets/colours.css": f":root{{{variables}}}\n".encode()} | {
        f"assets/fonts/{font.name}": font.read_bytes() for font in fonts
    }
