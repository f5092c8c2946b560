"""A YAML file, checked against a model, with every fault told in plain words at its own line."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from peatdocs.findings import FindingDetails, Findings
from peatdocs.formats import listed
from peatdocs.inputs import limits
from peatdocs.inputs.files.encoding import read_text
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.wording import quoted, suggestion
from peatdocs.inputs.yamlfile.shape import keys_at, shaped
from peatdocs.inputs.yamlfile.tree import Node, parse

Model = TypeVar("Model", bound=BaseModel)
Key = str | int

_MUST_BE = {
    "greater_than": "more than {gt}",
    "greater_than_equal": "at least {ge}",
    "less_than": "less than {lt}",
    "less_than_equal": "at most {le}",
    "finite_number": "a finite number",
    "float": "a number",
    "int": "a whole number",
    "bool": "yes or no",
    "date": "a date, such as 2026-03-11 or 11/03/2026",
    "datetime": "a date and time, such as 2026-03-11 09:30",
    "time": "a time, such as 09:30",
    "string_too_short": "filled in",
    "string_too_long": "at most {max_length} characters long",
    "string_pattern_mismatch": "in the form that the manual gives",
    "string": "text",
    "literal_error": "{expected}",
    "enum": "{expected}",
    "too_short": "at least {min_length} long",
    "too_long": "at most {max_length} long",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [a, b]",
    "dict": "a block of keys, each followed by a colon, a space and its value",
    "model": "a block of keys, each followed by a colon, a space and its value",
}


class YamlFile:
    """A parsed YAML file, which can be checked against a model and can give the line of any key.

    A place in it is a sequence of keys: text for a block, and an index from 0 for a list. Messages count from 1.
    """

    def __init__(self, name: str, root: Node) -> None:
        self.name = name
        self._root = root

    @cached_property
    def data(self) -> Any:
        """The contents as dicts, lists, text, numbers and booleans."""
        return self._root.plain()

    def line(self, *keys: Key) -> int | None:
        """The line of a nested key or list item, or else of its nearest parent."""
        return self.place(*keys)["line"]

    def place(self, *keys: Key, remedy: str = "") -> FindingDetails:
        """The file, line and dotted key, for a finding, with any remedy."""
        found, node = self._follow(keys)
        missing = keys[len(found) :]
        dotted = ".".join(str(key + 1) if isinstance(key, int) else key for key in (*found, *missing))
        place = FindingDetails(file=node.file, line=node.line if found else None, column=dotted)
        if remedy:
            place["remedy"] = remedy
        return place

    def lines(self) -> dict[str, tuple[str, int | None]]:
        """The file and line of every dotted key."""
        return dict(_lines(self._root, ""))

    def over(self, defaults: "YamlFile", keys: Sequence[str]) -> "YamlFile":
        """This file, with another's values for these top-level keys wherever it gives none of its own."""
        given = defaults._root.value if isinstance(defaults._root.value, dict) else {}
        under = replace(defaults._root, value={key: given[key] for key in keys if key in given})
        return YamlFile(self.name, _merge(self._root, under))

    def part(self, keys: Sequence[str]) -> "YamlFile":
        """This file with only these top-level keys."""
        given = self._root.value if isinstance(self._root.value, dict) else {}
        return YamlFile(self.name, replace(self._root, value={key: given[key] for key in keys if key in given}))

    def validate(self, model: type[Model], findings: Findings) -> Model | None:
        """The contents as a model, or None after an error for each thing that is wrong."""
        try:
            return model.model_validate(shaped(self._root, model))
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        by_place: dict[tuple[Key, ...], list[Mapping[str, Any]]] = {}
        for error in errors:
            by_place.setdefault(self._keys(error), []).append(error)
        parents = {keys[:length] for keys in by_place for length in range(len(keys))}
        for keys, faults in list(by_place.items())[: limits.LIKE_FINDINGS * 4]:
            # Where a value may take several forms, a fault inside it shows which form was meant.
            if keys not in parents or faults[0]["type"] == "value_error":
                code, message, remedy = self._explain(model, keys, faults)
                findings.error(code, message, **self.place(*keys, remedy=remedy))
        return None

    def _follow(self, keys: Sequence[Key]) -> tuple[list[Key], Node]:
        """Follow keys down the tree as far as they exist. Gives those that do, and the node that they lead to."""
        found: list[Key] = []
        node = self._root
        for key in keys:
            if isinstance(node.value, dict) and str(key) in node.value:
                key = str(key)
            elif not (isinstance(node.value, list) and isinstance(key, int) and 0 <= key < len(node.value)):
                break
            found.append(key)
            children: Any = node.value
            node = children[key]
        return found, node

    def _keys(self, error: Mapping[str, Any]) -> tuple[Key, ...]:
        """The keys that lead to one of pydantic's errors, without the names that it adds for the members of a union."""
        keys: list[Key] = []
        for key in error["loc"]:
            keys = self._follow([*keys, key])[0]
        return (*keys, error["loc"][-1]) if error["type"] == "missing" else tuple(keys)

    def _explain(
        self, model: type[BaseModel], keys: tuple[Key, ...], faults: list[Mapping[str, Any]]
    ) -> tuple[str, str, str]:
        """The code, the message and the remedy for pydantic's errors at one key."""
        known = keys_at(model, keys[:-1])
        key = keys[-1] if keys else ""
        about = known.get(str(key), "")
        for fault in faults:
            if fault["type"] in ("value_error", "assertion_error"):
                problem, *remedy = re.split(r"(?<=[.?])\s+", str(fault["ctx"]["error"]), maxsplit=1)
                return "bad-value", problem, "".join(remedy) or "Correct it."
        if faults[0]["type"] == "extra_forbidden":
            return "unknown-key", f"{quoted(key)} is not a key here.", self._remedy_for_unknown(model, keys, known)
        if faults[0]["type"] == "missing":
            if isinstance(key, int):
                return "missing-key", f"This list has no item {key + 1}.", "Add it."
            return "missing-key", f"{quoted(key)} is missing.", f"Add it. {about}".strip()
        node = self._follow(keys)[1]
        subject = "The file" if not keys else "This item" if isinstance(key, int) else quoted(key)
        musts = listed(dict.fromkeys(_must_be(fault) for fault in faults), "or")
        remedy_text = f"Correct it. {about}".strip()
        if faults[0]["type"] == "float_parsing" and re.match(r"[-+]?\d", node.text):
            remedy_text = "Write the number alone, with a decimal point and no unit."
        return "bad-value", f"{subject} must be {musts}, but it is {_describe(node)}.", remedy_text

    def _remedy_for_unknown(self, model: type[BaseModel], keys: tuple[Key, ...], known: Mapping[str, str]) -> str:
        """The remedy for an unknown key, from its likeliest cause: a slip of typing, a missing unit or its indent."""
        key = str(keys[-1])
        if ":" in key:
            return "Put a space after the colon."
        if key.isdigit():
            return "If this is the end of a number, write it with a decimal point, not a comma."
        if with_unit := next((name for name in known if name.startswith(f"{key}_")), None):
            return f"Did you mean {quoted(with_unit)}?"
        if len(keys) > 1 and key in keys_at(model, keys[:-2]):
            return "It belongs one level out, so indent it less."
        if block := next((block for block in known if key in keys_at(model, [*keys[:-1], block])), None):
            return f"It belongs under {quoted(block)}, so indent it there."
        return suggestion(key, known, f"Remove it. The keys here are {listed(known, most=30)}.")


def load_yaml(folder: SiteFolder, name: str, findings: Findings) -> YamlFile | None:
    """A YAML file of the site, or None if it cannot be parsed. An empty file is an empty block."""
    decoded = read_text(folder, name, findings, limit_mb=limits.YAML_MB)
    root = None if decoded is None else parse(decoded.text, name, findings)
    return None if root is None else YamlFile(name, root)


def _lines(node: Node, prefix: str) -> Iterator[tuple[str, tuple[str, int | None]]]:
    children = dict(enumerate(node.value, 1)) if isinstance(node.value, list) else node.value
    for key, child in children.items() if isinstance(children, dict) else ():
        yield f"{prefix}{key}", (child.file, child.line)
        yield from _lines(child, f"{prefix}{key}.")


def _merge(own: Node, default: Node) -> Node:
    """A node with the keys of ``default`` added, at every depth, wherever it lacks them."""
    if not isinstance(default.value, dict) or not isinstance(own.value, dict | None):
        return own
    values = dict(own.value or {})
    for key, child in default.value.items():
        values[key] = _merge(values[key], child) if key in values else child
    return replace(own, value=values)


def _must_be(fault: Mapping[str, Any]) -> str:
    kind = fault["type"]
    phrase = _MUST_BE.get(kind) or _MUST_BE.get(kind.split("_")[0], "of the kind that the manual gives")
    context = {key: f"{value:g}" if isinstance(value, float) else value for key, value in fault.get("ctx", {}).items()}
    return phrase.format(**context)


def _describe(node: Node) -> str:
    if isinstance(node.value, list):
        return f"a list of {len(node.value)}" if node.value else "an empty list"
    if isinstance(node.value, dict):
        return "a block of keys" if node.value else "empty"
    return quoted(node.text) if node.text.strip() else "empty"
