"""The principal soil or rock in a description, which BS 5930 writes in capitals and a driller may not."""

import re
from functools import cache, lru_cache

from peatdocs import packaged

PEAT = "peat"
_COVER = ("made ground", "fill", "topsoil", "turf")
_AMOUNT = (
    r"pockets?|lens(?:es)?|laminations?|laminae|partings?|bands?|layers?|seams?|traces?|inclusions?|fragments?"
    r"|patches|lumps?|clumps?|streaks?|pieces?|specks?|odour|smell"
)
_MINOR = re.compile(rf"\b(?:with|containing|including|occasional|rare|some|frequent|recovered as|{_AMOUNT})\b", re.I)
_INCLUSION = re.compile(rf"\b(?:{_AMOUNT}) of (?:\S+ ){{0,5}}?peat\b|\bpeat (?:{_AMOUNT})\b", re.I)
_ABSENT = re.compile(
    r"\b(?:no|not|without) peat\b|\bpeat[ -](?:stain\w*|free|like|colou?red)\b"
    r"|\b(?:to|until|above) (?:the )?(?:top of )?(?:bed)?rock\b",
    re.I,
)
_INTERBEDDED = re.compile(
    r"\b(?:inter-?(?:bedded|layered|laminated|stratified|calated)|alternating)(?: with\b)?(?P<parts>[^.;]{0,200})", re.I
)
_OVER = re.compile(r"\b(?:over|overlying|onto|on to|becoming|(?:grading|passing) (?:in)?to)\b", re.I)
_BEDS = r"(?:beds?|bands?|layers?|seams?|horizons?)"
_BEDS_OF_PEAT = re.compile(rf"\b{_BEDS} of (?:\S+ ){{0,5}}?peat\b|\bpeat {_BEDS}\b", re.I)
_LENS_OF_PEAT = re.compile(r"\blens of (?:\S+ ){0,5}?peat\b|\bpeat lens\b", re.I)
_ROCKS = ("mudstone", "sandstone", "limestone", "other rock")
"""Entries of the log's legend."""


@cache
def _names() -> re.Pattern[str]:
    """A pattern for the name of any soil or rock."""
    words = {word for entry in packaged.load("log_legend.yml").values() for word in entry["words"]} - {"made", "cobble"}
    return re.compile(
        rf"\b(?:made ?ground|top soil|boulder clay|sub[- ]?soil|mineral soil|loam|moraine|{'|'.join(sorted(words))})\b",
        re.IGNORECASE,
    )


@lru_cache(maxsize=4096)
def principal(description: str) -> str:
    """The principal soil or rock in a description, such as ``sand and gravel``, or empty if it names none.

    If peat is one of several principal parts, the answer is ``peat`` alone.
    """
    text = _ABSENT.sub(" ", " ".join(description.split()))
    # In BS 5930, soils that are interbedded are there in equal parts.
    if any(PEAT in _main(beds["parts"], capitals_first=False) for beds in _INTERBEDDED.finditer(text)):
        return PEAT
    sentences = re.split(r"[.;](?!\d)", text)
    for index, sentence in enumerate(sentences):
        outside = re.sub(r"[(\[][^)\]]*[)\]]?", " ", sentence)
        if found := _main(outside) or _main(sentence):
            if found[0] not in _COVER:
                return PEAT if PEAT in found else " and ".join(found[:2])
            return PEAT if PEAT in found + _within_cover(sentence, sentences[index + 1 : index + 2]) else found[0]
    return ""


def _within_cover(sentence: str, following: list[str]) -> list[str]:
    """The soils of made ground or topsoil. Peat that was dug and put back, or that carries the turf, is still peat."""
    soils = [name for clause in (sentence, *_OVER.split(sentence)[1:]) for name in _main(clause)]
    only_a_prefix = all(_spelt(name) in _COVER for name in _names().findall(sentence))
    return soils + _main("".join(following)) if only_a_prefix else soils


def is_cover(material: str) -> bool:
    """Whether it is topsoil or was put there, so that natural ground of any kind may lie beneath."""
    legend = packaged.load("log_legend.yml")
    return material in _COVER or material.partition(" ")[0] in legend["made ground"]["words"]


def is_rock(material: str) -> bool:
    """Whether every soil or rock that it names is a rock."""
    legend = packaged.load("log_legend.yml")
    return all(any(name in legend[entry]["words"] for entry in _ROCKS) for name in material.split(" and "))


def _main(clause: str, *, capitals_first: bool = True) -> list[str]:
    """The soils and rocks that a clause names as its main parts, in lower case.

    Those are the names before any word for a minor part, such as "with". With ``capitals_first``, names in capitals
    win, as in BS 5930, and one is taken from the minor part if there is none before it. But cover in capitals does not
    hide peat that is named beside it.
    """
    clause = _INCLUSION.sub(" with ", clause)
    found = _names().findall(_MINOR.split(clause, maxsplit=1)[0])
    capitals = [name for name in found or _names().findall(clause) if name.isupper()]
    only_cover_in_capitals = all(_spelt(name) in _COVER for name in capitals)
    would_hide_peat = only_cover_in_capitals and PEAT in map(_spelt, found)
    if capitals_first and capitals and not would_hide_peat:
        found = capitals if found else capitals[:1]
    return list(dict.fromkeys(map(_spelt, found)))


def _spelt(name: str) -> str:
    """A soil's name in lower case, and in the one spelling that the rest of this module uses."""
    return {"top soil": "topsoil", "madeground": "made ground", "sub-soil": "subsoil", "sub soil": "subsoil"}.get(
        name.lower(), name.lower()
    )


def mentions_peat(description: str) -> bool:
    """Whether it speaks of peat other than as a minor part. A bed of it is not minor, since it can be slid on."""
    present = _ABSENT.sub(" ", description)
    text = _INCLUSION.sub(" ", present)
    if _BEDS_OF_PEAT.search(present) or re.search(r"\bwith (?:\S+ ){0,5}?PEAT\b(?! [a-z])", text):
        return True
    clauses = (clause for sentence in text.split(".") for clause in _OVER.split(sentence))
    heads = (_MINOR.split(clause, maxsplit=1)[0] for clause in clauses)
    return any(re.search(r"\bpeat\b", head, re.IGNORECASE) for head in heads)


def notes_peat(note: str) -> bool:
    """Whether a note on part of a log speaks of peat as a stratum's description would, or of one lens of it.

    A lens that has a note of its own is thick enough to have been measured.
    """
    if PEAT not in note.casefold():
        return False
    return principal(note) == PEAT or mentions_peat(note) or bool(_LENS_OF_PEAT.search(_ABSENT.sub(" ", note)))


def von_post(text: str) -> float:
    """The degree of humification in such text as ``(H5 B3 F3)``, or NaN. Of a range, the more decomposed end."""
    found = re.search(r"\bH ?(10|[1-9])(?: ?(?:[-–/]|to) ?H?(10|[1-9]))?(?!\.?\d|[a-zOS])", text)
    return float(max(int(value) for value in found.groups() if value)) if found else float("nan")
