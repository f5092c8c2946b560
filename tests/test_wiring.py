"""A method is declared once, and a slip in its declaration, its templates or its codes fails here."""

import ast
import re
import shutil
from collections import Counter

import pytest

from peatdocs import packaged
from peatdocs.assessment.advice import Priority
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.issuing.documents import DOCUMENTS, PEAT_PLAN
from peatdocs.assessment.methods import EVERYTHING, METHODS, ORDER, Method, running_order
from peatdocs.assessment.results import Work
from peatdocs.figures.catalogue import Drawing
from peatdocs.findings import Findings
from peatdocs.report import sources
from peatdocs.report.writer import Writer
from tests.support import ROOT, assessed

STEPS, TEMPLATES = ROOT / "peatdocs" / "assessment", ROOT / "peatdocs" / "report" / "templates"
TEXTS = {path.relative_to(TEMPLATES).as_posix(): path.read_text(encoding="utf-8") for path in TEMPLATES.rglob("*.md")}


def macros(template):
    return re.findall(r"\{% macro (\w+)\(", TEXTS.get(template, ""))


def advice_macros(method):
    """The macros that word its recommendations: those of a file of their own, or else those that take `advice`."""
    in_its_words = re.findall(r"\{% macro (\w+)\(advice\)", TEXTS.get(f"methods/{method.name}.md", ""))
    return macros(f"recommendations/{method.name}.md") or in_its_words


def words_of(method):
    """Its template in methods/, and those in the folder of its name, into which a long one is split."""
    own = (name for name in TEXTS if name == f"methods/{method.name}.md" or name.startswith(f"{method.name}/"))
    return "\n".join(TEXTS[name] for name in own)


def source_of(method):
    path = STEPS.joinpath(*method.module.split("."))
    files = path.glob("*.py") if path.is_dir() else [path.with_suffix(".py")]
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def codes_made(source, kind):
    """The literal codes with which a Reservation or a Recommendation is made."""
    for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        name = ast.unparse(call.func)
        if name.partition(".")[0] == kind and isinstance(code := call.args["." in name], ast.Constant):
            yield code.value


def test_a_method_runs_after_all_that_it_reads():
    methods = [Method("a", None, reads="c"), Method("b", None), Method("c", None), Method("d", None, reads=EVERYTHING)]
    order = {method.name: reads for method, reads in running_order(methods).items()}
    assert list(order) == ["c", "a", "b", "d"]
    assert order["d"] == {"a", "b", "c"}


def test_the_methods_that_revise_the_site_run_before_all_others():
    revising = [method.name for method in ORDER if "def revised(" in source_of(method)]
    assert [method.name for method in ORDER][: len(revising)] == revising != []


@pytest.mark.parametrize(("reads", "told"), [("stabilty", "b reads stabilty"), ("a", "a reads b reads a")])
def test_a_misspelt_or_circular_reading_is_refused(reads, told):
    with pytest.raises(LookupError, match=told):
        running_order([Method("a", None, reads="b"), Method("b", None, reads=reads)])


def test_a_step_cannot_ask_for_a_result_that_it_does_not_declare():
    assert Work({}, frozenset({"stability"}), None, None, None).find(Stability) is None
    with pytest.raises(LookupError, match="must declare that it reads stability"):
        Work({}, frozenset(), None, None, None).find(Stability)


def test_every_step_is_declared():
    steps = {
        ".".join(path.relative_to(STEPS).with_suffix("").parts).removesuffix(".__init__")
        for path in STEPS.rglob("*.py")
        if re.search(r"^class \w+\(Result\)", path.read_text(encoding="utf-8"), re.MULTILINE)
    }
    assert steps == {method.module for method in METHODS}


def test_every_template_of_a_method_is_spoken_and_every_topic_has_words():
    named = {
        name.split("/")[1].removesuffix(".md") for name in TEXTS if name.startswith(("methods/", "recommendations/"))
    }
    assert named == {method.name for method in METHODS if method.topic}


def test_every_chapter_template_is_in_the_outline_and_every_macro_is_used():
    outline = packaged.load("outline.yml")
    chapters = {entry["name"] for part in ("front", "chapters", "appendices") for entry in outline[part]}
    assert {name[len("chapters/") : -3] for name in TEXTS if name.startswith("chapters/")} <= chapters
    everything = "\n".join(TEXTS.values())
    asked = set(re.findall(r'(?:slot|by_topic)\("([\w-]+)"', everything))
    untemplated = {name for name in chapters if f"chapters/{name}.md" not in TEXTS}
    slots = {name.replace("-", "_") for name in asked | untemplated} - {"reservations", *Priority}
    for method in METHODS:
        template = f"methods/{method.name}.md"
        uncalled = {macro for macro in macros(template) if len(re.findall(rf"\b{macro}\(", TEXTS[template])) == 1}
        assert uncalled <= slots | set(advice_macros(method)), template


def test_every_chapter_of_the_plan_has_a_template_and_every_place_for_text_is_used():
    own = {name for name in PEAT_PLAN.chapter_names if name not in ("document-control", "references")}
    assert {f"peat_plan/{name}.md" for name in (*own, "opening")} <= set(TEXTS)
    templates = "\n".join(text for name, text in TEXTS.items() if name.startswith("peat_plan/"))
    assert set(re.findall(r'\btext\("([\w-]+)"', templates)) == set(PEAT_PLAN.outline["places"])
    assert all(place.startswith(each.text_prefix) for each in DOCUMENTS for place in each.outline["places"])


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_each_method_declares_what_its_words_place(method):
    placed = re.findall(r'\b(?:figure|plan)\("([\w.]+)"', words_of(method))
    assert set(placed) == set(method.draws.split())


def test_every_drawing_that_a_template_places_exists():
    names = set(re.findall(r'\b(?:figure|plan)\("([\w.]+)"', "\n".join(TEXTS.values())))
    assert {"plans.probes", "plans.zoning_parts", "risk.matrix"} <= names
    assert all(callable(Drawing(name).function()) for name in names)


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_each_recommendation_and_reservation_has_its_words(method):
    source = source_of(method)
    worded = {macro.replace("_", "-") for macro in advice_macros(method)}
    parts = source.replace("from __future__ import annotations", "")
    assert set(codes_made(parts, "Recommendation")) <= worded
    assert [code for code in worded if f'"{code}"' not in source] == []
    reserved = set(codes_made(parts, "Reservation"))
    assert reserved <= set(packaged.catalogue("reservations"))
    assert method.topic or not (worded or reserved)


def test_a_method_may_word_its_recommendations_in_its_own_template(tmp_path, monkeypatch):
    assessment = assessed(ROOT / "sites" / "soft-soil-ec7")
    assert assessment.recommendations["stability"]
    from_two_files = Writer(assessment, Findings()).recommendations()
    folder = shutil.copytree(TEMPLATES, tmp_path / "templates")
    words, advice = "methods/stability.md", "recommendations/stability.md"
    (folder / advice).unlink()
    (folder / words).write_text(TEXTS[words] + TEXTS[advice], encoding="utf-8")
    monkeypatch.setattr(sources, "_FOLDER", folder)
    assert Writer(assessment, Findings()).recommendations() == from_two_files


def test_each_result_file_has_one_method_that_declares_it():
    assert max(Counter(stem for method in METHODS for stem in method.writes.split()).values()) == 1
    results = assessed(ROOT / "tests" / "data" / "format-1" / "site").results
    for method in (method for method in METHODS if method.name in results):
        assert set(results[method.name].tables()) <= set(method.writes.split()), method.name


def test_no_two_classes_have_one_name():
    modules = (path.read_text(encoding="utf-8") for path in (ROOT / "peatdocs").rglob("*.py"))
    names = Counter(name for source in modules for name in re.findall(r"^class ([A-Z]\w*)", source, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []
