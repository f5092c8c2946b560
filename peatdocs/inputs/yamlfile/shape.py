"""Gives each value in a YAML tree the type that the pydantic model expects of it.

YAML alone cannot know that ``1.10`` is the name of a revision and not the number 1.1, or that ``no`` given for a
strength is a mistake and not the number 0. The model can.
"""

import datetime
from collections.abc import Mapping, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from peatdocs.inputs.notation.dates import parse_time
from peatdocs.inputs.yamlfile.tree import Node


def shaped(node: Node, annotation: Any) -> Any:
    """The node's data, with each value as the type that the annotation wants of it."""
    wanted = _options(annotation)
    if isinstance(node.value, dict):
        children = ((key, child, _child(wanted, key)) for key, child in node.value.items())
        return {key: shaped(child, inner) for key, child, inner in children}
    if isinstance(node.value, list):
        return [shaped(child, _child(wanted, index)) for index, child in enumerate(node.value)]
    return _empty(wanted) if node.value is None else _scalar(node, wanted)


def keys_at(annotation: Any, keys: Sequence[str | int]) -> dict[str, str]:
    """The keys that the block at this place may have, each with its description."""
    for key in keys:
        annotation = _child(_options(annotation), key)
    return {
        field.alias or name: field.description or ""
        for option in _options(annotation)
        if _is_model(option)
        for name, field in option.model_fields.items()
    }


def _scalar(node: Node, wanted: list[Any]) -> Any:
    """One value, as whichever of the ``wanted`` types suits it. One that suits none is left for pydantic to refuse."""
    literals = [value for option in wanted if get_origin(option) is Literal for value in get_args(option)]
    for literal in literals:
        if str(literal).casefold() == node.text.strip().casefold():
            return literal
    if Any in wanted:
        return node.value
    if isinstance(node.value, bool):
        return node.value if bool in wanted or any(literal is node.value for literal in literals) else node.text
    if datetime.date in wanted or datetime.datetime in wanted:
        # Left to itself, pydantic would read a bare number as seconds since 1970.
        time = parse_time(node.text)
        if time is None:
            return node.text if str in wanted else f"{node.text}?"
        return time if datetime.datetime in wanted else time.date()
    return node.text if str in wanted and float not in wanted and int not in wanted else node.value


def _empty(wanted: list[Any]) -> Any:
    """The value of a key with nothing after it: None, or an empty block, list or text, as its type allows.

    A number that is left empty never takes its default.
    """
    if NoneType in wanted or Any in wanted:
        return None
    if any(_is_model(option) or _is_a(option, Mapping) for option in wanted):
        return {}
    if str in wanted:
        return ""
    return [] if any(_is_a(option, Sequence) for option in wanted) else None


def _options(annotation: Any) -> list[Any]:
    """The types that an annotation allows, with its unions and ``Annotated`` unwrapped."""
    if isinstance(annotation, list):
        return [option for one in annotation for option in _options(one)]
    if get_origin(annotation) is Annotated:
        return _options(get_args(annotation)[0])
    return _options(list(get_args(annotation))) if get_origin(annotation) in (Union, UnionType) else [annotation]


def _child(options: list[Any], key: str | int) -> list[Any]:
    """The annotations of one key or item, within a block or a list that may be any of ``options``."""
    found = []
    for option in options:
        arguments = [argument for argument in get_args(option) if argument is not ...]
        if _is_model(option):
            found += [field.annotation for name, field in option.model_fields.items() if key == (field.alias or name)]
        elif _is_a(option, Mapping) and isinstance(key, str):
            found += arguments[1:]
        elif _is_a(option, Sequence) and isinstance(key, int):
            found += arguments[key : key + 1] or arguments[-1:]
    return found or [Any]


def _is_model(option: Any) -> bool:
    return isinstance(option, type) and issubclass(option, BaseModel)


def _is_a(option: Any, kind: type) -> bool:
    origin = get_origin(option)
    return isinstance(origin, type) and issubclass(origin, kind)
