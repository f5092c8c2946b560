"""The manual's page of findings comes from ``data/findings/``, which must keep step with the source."""

import ast
import re
from collections import Counter, defaultdict

import pytest

from peatdocs import packaged

CODE = re.compile(r"[a-z][a-z0-9]+(-[a-z0-9]+)*")
"""One letter is no code. Functions are known only by name, and a diagram has its own ``say`` for letters."""


@pytest.fixture(scope="module")
def nodes():
    files = packaged.DATA.parent.rglob("*.py")
    return [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]


def name_of(node):
    return getattr(node, "attr", None) or getattr(node, "id", None)


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def codes_given(nodes):
    """Every literal that is passed for a parameter named ``code``, to any function or to another name for one."""
    places = defaultdict(set, Finding={1})
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            names = [argument.arg for argument in node.args.args if argument.arg not in ("self", "cls")]
            places[node.name] |= {at for at, name in enumerate(names) if name == "code"}
    for node in nodes:
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Attribute):
            places[name_of(node.targets[0])] |= places[node.value.attr]
    arguments = []
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        arguments += [call.args[at] for at in places[name_of(call.func)] if at < len(call.args)]
        arguments += [keyword.value for keyword in call.keywords if keyword.arg == "code"]
    return {text for argument in arguments for text in literals(argument) if CODE.fullmatch(text)}


def test_every_code_in_the_source_has_an_entry(nodes):
    given = codes_given(nodes)
    assert {"missing-depth", "outside-folder", "reported-mismatch"} <= given
    assert given - set(packaged.catalogue("findings")) == set()


def test_every_entry_is_for_a_code_in_the_source(nodes):
    known = {text for node in nodes for text in literals(node)}
    # A code such as f"section-{doubt}" is known by its start.
    starts = [text for node in nodes if isinstance(node, ast.JoinedStr) for text in literals(node.values[0])]
    families = tuple(start for start in starts if re.fullmatch(r"[a-z]+-", start))
    assert [
        code for code in packaged.catalogue("findings") if code not in known and not code.startswith(families)
    ] == []


def test_each_code_is_described_once_and_in_full():
    files = [packaged.load(f"findings/{file.name}") for file in (packaged.DATA / "findings").glob("*.yml")]
    assert [code for code, count in Counter(code for file in files for code in file).items() if count > 1] == []
    assert all(entry["title"] and entry["meaning"] for file in files for entry in file.values())
