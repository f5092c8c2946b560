"""The engineer's own text, and the templates that replace built-in ones."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from peatdocs import equations, packaged
from peatdocs.findings import Findings
from peatdocs.inputs.files.encoding import read_text
from peatdocs.inputs.files.folder import HOUSE, SiteFolder
from peatdocs.inputs.wording import nearest

TEXT_LIMIT_MB = 1
MOST_FORMULAS = 500
PLAN_PREFIX = "peat-plan-"
"""Starts the name of each text for the Peat Management Plan."""
_CODE = re.compile(r"^ *(```|~~~).*?^ *\1|`[^`\n]+`", re.DOTALL | re.MULTILINE)
_QUOTED_VALUE = re.compile(r"\{\{[^{}]*\}\}|\{%[^{}]*%\}")
_FRONT_MATTER = re.compile(r"\A---[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|\Z)")


@dataclass(frozen=True)
class Prose:
    """One file of the engineer's text."""

    file: str
    text: str
    """Markdown and Jinja. Front matter is blanked, so that line numbers hold."""
    title: str = ""
    chapter: str = ""
    """For a new section: the chapter that it ends, or ``appendix``. Empty makes it a chapter of its own."""


def read_templates(folder: SiteFolder, findings: Findings) -> dict[str, Prose]:
    """Read ``templates/``, by name within it. The site's file takes the place of the house style's."""
    templates = {}
    for name in folder.with_house("templates", deep=True):
        if read := read_text(folder, name, findings, limit_mb=TEXT_LIMIT_MB):
            _check_formulas(name, read.text, findings)
            templates[name.removeprefix(HOUSE).partition("/")[2].lower()] = Prose(name, read.text)
    return templates


def read_prose(folder: SiteFolder, findings: Findings) -> dict[str, Prose]:
    """Read ``text/``, by stem. The site's file takes the place of the house style's."""
    prose: dict[str, Prose] = {}
    for name in folder.with_house("text"):
        path = PurePosixPath(name)
        stem = _stem(path.stem)
        if path.suffix.lower() not in (".md", ".markdown", ".txt"):
            findings.warning("unused-text", "This is not in the report.", file=name, remedy="Save it as a .md file.")
        elif stem in prose and PurePosixPath(prose[stem].file).parent == path.parent:
            message = f"This and {prose[stem].file} are both the text for '{stem}'."
            findings.error("text-error", message, file=name, remedy="Join the two, or rename one.")
        elif (read := read_text(folder, name, findings, limit_mb=TEXT_LIMIT_MB)) and read.text.strip():
            _check_formulas(name, read.text, findings)
            prose[stem] = _parse(name, stem, read.text, findings)
    return prose


def _check_formulas(name: str, text: str, findings: Findings) -> None:
    """Warn of each ``$$`` formula that will be printed as it was typed."""
    if "$$" not in text:
        return
    text = _CODE.sub(lambda code: "\n" * code[0].count("\n"), text)
    formulas = list(equations.FORMULA.finditer(text))
    if len(formulas) > MOST_FORMULAS:
        message = f"The file has {len(formulas):,} formulas, and the limit is {MOST_FORMULAS}."
        findings.error("too-large", message, file=name, remedy="Keep those that the report needs.")
        return
    for formula in formulas:
        fault = equations.fault(equations.as_meant(_QUOTED_VALUE.sub("1", formula[1])))
        line_start = text.rfind("\n", 0, formula.start()) + 1
        if text.startswith(("|", "#"), line_start):
            fault = "a table or a heading can hold only words"
        if fault:
            line = text.count("\n", 0, formula.start()) + 1
            message = f"This formula is printed as it was typed, since {fault}."
            remedy = "Write it in LaTeX, in a paragraph of its own. For a dollar sign, write \\$."
            findings.warning("formula-as-typed", message, file=name, line=line, remedy=remedy)


def _stem(name: str) -> str:
    return re.sub(r"[\s_]+", "-", name.strip().lower())


def _parse(name: str, stem: str, text: str, findings: Findings) -> Prose:
    """A file of text, with its title and chapter taken from its front matter, its first heading or its name."""
    outline = packaged.load("outline.yml")
    keys = {"title": "", "chapter": ""}
    own_outline = packaged.load("peat_plan_outline.yml") if stem.startswith(PLAN_PREFIX) else outline
    chapters = [*(chapter["name"] for chapter in own_outline["chapters"]), "appendix"]
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
        for line, entry in enumerate(front[1].splitlines(), start=2):
            key, _, value = (part.strip().strip("\"'") for part in entry.partition(":"))
            if key and key not in keys:
                remedy = "The keys are title and chapter."
                findings.error("text-error", f"'{key}' is not a key.", file=name, line=line, remedy=remedy)
            elif key == "chapter" and value not in chapters:
                remedy = f"Use one of {', '.join(chapters)}."
                findings.error("text-error", f"There is no chapter '{value}'.", file=name, line=line, remedy=remedy)
            elif key:
                keys[key] = value
    heading = re.match(r"\s*# +(.+)", text)
    # A named place has a title already, so its first heading is dropped only if it just repeats the name.
    # Any other text takes its first heading as its title, unless it has more of that rank.
    if heading:
        rest = text[heading.end() :]
        is_title = _stem(heading[1]) == stem if stem in outline["places"] else "\n# " not in rest
        if is_title:
            keys["title"] = keys["title"] or heading[1].strip()
            text = "\n" * heading[0].count("\n") + rest
    if not front and stem not in outline["places"] and (near := nearest(stem, outline["places"], 0.8)):
        remedy = f"If it is meant for the named place, call it {near}.md."
        findings.warning("unused-text", "This text has become a chapter of its own.", file=name, remedy=remedy)
    return Prose(name, text, keys["title"] or stem.replace("-", " ").capitalize(), keys["chapter"])
