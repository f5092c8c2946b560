"""Tells a person's name in the sign-off from a placeholder such as ``TBC``."""

import re

from peatdocs import packaged

_BRACKETED = re.compile(r"[\[<{(].*[\]>})]", re.DOTALL)
_NOT_GIVEN = re.compile(r"n ?/ ?[a-z]\.?", re.IGNORECASE)
"""Such as ``n/k`` and ``N/R``. With no stroke, those are initials."""


def is_name(text: str) -> bool:
    """Whether this can be a signature. ``AB`` and ``A. Byrne`` can; ``TBC``, ``-``, ``n/a`` and ``[name]`` cannot."""
    rules = packaged.load("not_names.yml")
    words = re.findall(r"[^\W\d_]+", text.casefold())
    letters, spaced = "".join(words), f" {' '.join(words)} "
    return not (
        not letters.strip("x")
        or "?" in text
        or _NOT_GIVEN.fullmatch(text.strip())
        or _BRACKETED.fullmatch(text.strip())
        or letters in rules["alone"]
        or any(f" {phrase} " in spaced for phrase in rules["anywhere"])
    )
