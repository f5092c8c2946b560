"""Parses YAML into a tree that remembers each value's line and its text as typed.

Only plain data is built: no tag is obeyed. Numbers are decimal, so ``010`` is ten and ``1:30`` is text.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import yaml

from peatdocs.findings import Findings
from peatdocs.inputs import limits
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.wording import quoted

_WORDS = {"": None, "~": None, "null": None, "true": True, "yes": True, "false": False, "no": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_BACKSLASH = "Use single quotation marks round text that holds a backslash."
_TOO_DEEP = f"This is nested more than {limits.YAML_DEPTH} deep, which is the limit."
_QUOTE_IT = "Put text that holds a colon, or starts with a symbol, in quotation marks."


@dataclass(frozen=True, slots=True)
class Node:
    """One node of a YAML tree, with its file and line. Its ``value`` is a dict or a list of nodes, or a plain value."""

    value: Any
    file: str
    line: int | None
    text: str = ""
    """A single value as it was typed."""
    size: int = 1
    """The number of nodes in this one, counting itself."""
    height: int = 0
    """How many levels are nested within it."""

    def plain(self) -> Any:
        """The node as dicts, lists and values."""
        if isinstance(self.value, dict):
            return {key: child.plain() for key, child in self.value.items()}
        return [child.plain() for child in self.value] if isinstance(self.value, list) else self.value


def parse(text: str, name: str, findings: Findings) -> Node | None:
    """The tree of one YAML document, or None if it cannot be parsed."""
    # Text pasted from a web page or a word processor has no-break spaces where YAML needs plain ones.
    text = re.sub(r"(?m)^[ \xa0]*(?:-\xa0)?|:\xa0", lambda spaces: spaces[0].replace("\xa0", " "), text)
    lines = text.split("\n")
    try:
        events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        return _Builder(events, lines, name, findings).document()
    except RefusedError as refusal:
        refusal.record(name, findings)
    except yaml.YAMLError as error:
        _report_syntax(error, lines, name, findings)
    return None


def _report_syntax(error: yaml.YAMLError, lines: list[str], name: str, findings: Findings) -> None:
    mark, start = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    problem = getattr(error, "problem", None) or "it holds a control character"
    context = getattr(error, "context", None) or ""
    line = min(mark.line + 1, len(lines)) if mark else None
    message = f"This is not valid YAML: {problem}."
    remedy = f"Line up the keys of a block, and put a space after each key's colon. {_QUOTE_IT}"
    if "nesting depth" in problem:
        findings.error("too-large", _TOO_DEEP, file=name, line=line, remedy="Check the brackets and the indentation.")
        return
    if line and re.match(r" *\t", lines[line - 1]):
        message, remedy = "This line is indented with a tab, which YAML does not allow.", "Indent it with spaces."
    elif "escape" in problem or "hexdecimal" in problem:
        remedy = _BACKSLASH
    elif start and re.search("flow|quoted|simple key", context):
        line = start.line + 1
        remedy = "Close each bracket and quotation mark that opens here, and follow each key with a colon and a space."
    findings.error("yaml-syntax", message, file=name, line=line, remedy=remedy)


class _Builder:
    """Builds the tree from the parser's events, one at a time.

    So a file that is too deep or too large is refused as soon as it passes the limit, and before it has been built.
    """

    def __init__(self, events: Iterator[Any], lines: list[str], name: str, findings: Findings) -> None:
        self._events, self._lines, self._name, self._findings = events, lines, name, findings
        self._anchors: dict[str, Node] = {}
        self._values = 0

    def document(self) -> Node:
        root = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self._node(next(self._events), ())
                if node.value is not None and root is not None:
                    message = "A second document starts here, and a file may hold only one."
                    raise RefusedError("yaml-syntax", message, "Remove the '---' line.", node.line or 1)
                root = root if node.value is None else node
        return root or Node({}, self._name, None)

    def _node(self, event: Any, keys: tuple[str, ...]) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                message = f"{quoted('*' + str(event.anchor))} refers to nothing above it."
                raise RefusedError("yaml-syntax", message, _QUOTE_IT, line)
            node = self._anchors[event.anchor]
            self._count(node.size, len(keys) + node.height, line)
            return node
        self._count(1, len(keys), line)
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise RefusedError("yaml-syntax", "YAML tags, which start with '!', are not read.", _QUOTE_IT, line)
        node = self._scalar(event, keys) if isinstance(event, yaml.ScalarEvent) else self._collection(event, keys)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _count(self, values: int, depth: int, line: int) -> None:
        """Count more values, and refuse the file if it is now too large or too deep. An alias counts in full."""
        self._values += values
        if depth > limits.YAML_DEPTH:
            raise RefusedError("too-large", _TOO_DEEP, "Check the brackets and the indentation.", line)
        if self._values > limits.YAML_VALUES:
            message = f"With its aliases written out, the file passes the limit of {limits.YAML_VALUES:,} values."
            raise RefusedError("too-large", message, "Use fewer values or fewer aliases.", line)

    def _scalar(self, event: Any, keys: tuple[str, ...]) -> Node:
        text, line = event.value, event.start_mark.line + 1
        if re.search(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", text):
            message = "A backslash here makes a character that cannot be printed."
            raise RefusedError("yaml-syntax", message, _BACKSLASH, line)
        value: Any = text
        if not event.style and not event.tag:
            if _NUMBER.fullmatch(text):
                value = int(text) if _INTEGER.fullmatch(text) else float(text)
            else:
                value = _WORDS.get(text.lower(), text)
                self._check_comment(event, keys)
        return Node(value, self._name, line, text)

    def _check_comment(self, event: Any, keys: tuple[str, ...]) -> None:
        """Catch ``colour: #1d4f5c`` and ``title: Phase #2``, whose ends YAML takes for comments."""
        mark = event.end_mark
        source = self._lines[mark.line] if mark.line < len(self._lines) else ""
        lost = re.compile(r" +(#[0-9a-fA-F]{6}\b|#[0-9]\w*)").match(source, mark.column)
        if lost:
            self._findings.error(
                "yaml-comment",
                f"YAML takes {quoted(lost[1])} for a comment, so it would be lost.",
                file=self._name,
                line=mark.line + 1,
                column=".".join(keys),
                remedy="Put the whole value in quotation marks. If it is a comment, put a space after the #.",
            )

    def _collection(self, start: Any, keys: tuple[str, ...]) -> Node:
        value: Any
        if isinstance(start, yaml.MappingStartEvent):
            value = self._mapping(keys)
            children = list(value.values())
        else:
            value = children = []
            while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
                children.append(self._node(event, (*keys, str(len(children) + 1))))
        size = 1 + sum(child.size for child in children)
        height = 1 + max((child.height for child in children), default=0)
        return Node(value, self._name, start.start_mark.line + 1, size=size, height=height)

    def _mapping(self, keys: tuple[str, ...]) -> dict[str, Node]:
        """The keys of a block. Its own keys win over any that ``<<`` merges in, and a repeated key is an error."""
        own: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise RefusedError("yaml-syntax", "A key must be a word, not a list or a block.", _QUOTE_IT, line)
            key = event.value.strip()
            child = replace(self._node(next(self._events), (*keys, key)), line=line)
            sources = child.value if isinstance(child.value, list) else [child]
            if key == "<<" and all(isinstance(source.value, dict) for source in sources):
                for source in sources:
                    merged = source.value | merged
            elif key in own:
                self._findings.error(
                    "repeated-key",
                    f"{quoted(key)} is given twice, here and on line {own[key].line}.",
                    file=self._name,
                    line=line,
                    column=".".join((*keys, key)),
                    remedy="Keep one, or join the two.",
                )
            else:
                own[key] = child
        return own | {key: child for key, child in merged.items() if key not in own}
