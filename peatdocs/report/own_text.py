"""Tells whether a site's own text could be at fault, without loading the template engine."""

import re

from peatdocs.inputs.site import Site

_MORE_THAN_PROSE = re.compile(r"\{[{%#]|\$\$|!\[|\]\(#|\]: *#|^[\s>*+\d.)-]{28}|[*_]{14}", re.MULTILINE)
"""The start of a Jinja tag, a formula, a picture or a link to a label, or lists or emphasis that may nest too deep."""


def may_fail(site: Site) -> bool:
    """False if the site has only plain Markdown, with no value, picture, label or deep nesting to go wrong."""
    return bool(site.templates) or any(_MORE_THAN_PROSE.search(prose.text) for prose in site.prose.values())
