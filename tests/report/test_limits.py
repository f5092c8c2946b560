"""A site's own text cannot fill the memory, run for ever, or end in a traceback."""

import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from peatdocs.findings import Findings, InputError
from peatdocs.inputs.authored.prose import Prose
from peatdocs.report import budget, document
from peatdocs.report.compose import compose
from peatdocs.report.writer import Writer
from tests.support import ROOT, assessed, make_site

FILE = "text/walkover.md"
GROWING = "{{% set n = namespace(x={}) %}}{{% for _ in range(60) %}}{{% set n.x = {} %}}{{% endfor %}}{{{{ n.x }}}}"
LOOPS = "{% set r = range(2000)|list %}{% for a in r %}{% for b in r %}{% for c in r"
RUNAWAYS = [
    LOOPS + " %}some words{% endfor %}{% endfor %}{% endfor %}",
    LOOPS + " if c < 0 %}{% endfor %}{% endfor %}{% endfor %}",
    "{% for a in range(9000) %}" + "x" * 1000 + "{% endfor %}",
    "{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(60) }}",
    *(GROWING.format("'ab'", step) for step in ("n.x ~ n.x", "n.x + n.x", "n.x|replace('a', 'aaa')", "n.x.join(n.x)")),
    *(GROWING.format("[1]", step) for step in ("[n.x, n.x]", "n.x + n.x", "dict(a=n.x, b=n.x)", "{1: n.x, 2: n.x}")),
    GROWING.format("1", "col(n.x, n.x)"),
    GROWING.format("'ab'", "'%s%s' % (n.x, n.x)"),
    *(f"{{{{ {value} }}}}" for value in ("'x'.center(9000000000)", "'x'|center(9000000000)", "'%9000000000s' % 'x'")),
    *(f"{{{{ {value} }}}}" for value in ("'{:>{}}'.format(1, 9000000000)", "'%*d'|format(9000000000, 1)")),
    "{{ [1]|batch(9000000000, 0)|list }}",
    "{{ range(400000)|map('center', 9000)|list }}",
    "{{ ('a' * 400000).replace('a', 'b' * 400000) }}",
    "{{ 1.5|round(900000000, 'ceil') }}",
    "{% set t = table(results.stability.locations, 'T', [col('id', 'Id')]) %}{{ t * 100000 }}",
]


@pytest.fixture(scope="module")
def assessment(tmp_path_factory):
    return assessed(make_site(tmp_path_factory.mktemp("limits")))


def with_text(assessment, **texts):
    prose = {stem: Prose(f"text/{stem}.md", text, stem) for stem, text in texts.items()}
    return replace(assessment, site=replace(assessment.site, prose=prose))


def read(assessment, text):
    """The blocks of one text, and its errors."""
    findings = Findings()
    return Writer(with_text(assessment, walkover=text), findings).prose("walkover", 2), list(findings)


@pytest.fixture
def fewer_steps(monkeypatch):
    monkeypatch.setitem(budget._LIMITS, "steps", (20_000, *budget._LIMITS["steps"][1:]))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's memory so")
def test_every_runaway_is_refused_at_its_line_within_a_cap_on_memory(tmp_path):
    script = f"""
import pathlib, resource
from tests.report.test_limits import *
assessment = assessed(make_site(pathlib.Path({str(tmp_path)!r})))
for name, (least, *rest) in budget._LIMITS.items():
    budget._LIMITS[name] = (least // 10, *rest) if name != "seconds" else (least, *rest)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
for text in RUNAWAYS:
    errors = read(assessment, "Dry.\\n\\n" + text)[1]
    assert [(each.line, each.message[:22]) for each in errors] == [(3, "This goes past a limit")], (text, errors)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


def test_only_the_file_that_passed_the_limit_is_blamed(assessment, fewer_steps):
    with pytest.raises(InputError) as refusal:
        compose(with_text(assessment, summary=RUNAWAYS[0], conclusions="{{ 1 + 1 }}"))
    assert [found.file for found in refusal.value.findings if found.severity == "error"] == ["text/summary.md"]


@pytest.mark.parametrize("text", ["{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", f'{{% include "{FILE}" %}}'])
def test_endless_recursion_is_named(assessment, text):
    [error] = read(assessment, text)[1]
    assert error.message == "This never ends, since a macro calls itself or a file includes itself."


@pytest.mark.parametrize(
    "text",
    [
        "{% for a in [1] %}" * 30 + "{% endfor %}" * 30,
        "{{ " + "(" * 500 + "1" + ")" * 500 + " }}",
        "{{ " + "9" * 5000 + " }}",
        "{{ dict(a=1, a=2) }}",
        "{{ 1|nosuch }}",
        "{# open",
        "{% raw %} open",
    ],
    ids=["loops", "brackets", "number", "twice", "filter", "comment", "raw"],
)
def test_what_cannot_be_compiled_is_an_error_in_its_file(assessment, text):
    assert [(error.code, error.file) for error in read(assessment, text)[1]] == [("text-error", FILE)]


def test_a_namespace_does_not_print_what_it_holds(assessment):
    (paragraph,), _ = read(assessment, GROWING.format("1", "namespace(a=n.x, b=n.x)"))
    assert document.plain(paragraph.text) == "namespace"


def test_counting_changes_nothing_that_a_template_prints(assessment):
    text = """{% set a, b = 1, "*" %}{% filter upper %}x{{ b }}{% endfilter %} {% set c|trim %} y {% endset %}{{ c }}
{% for k, v in {"p": [1, 2]}.items() if k %}{{ v[1:]|map("string")|join }} {{ loop.index }} {% endfor %}
{% for n in [[[]]] recursive %}({{ loop(n) }}){% endfor %} {{ "%05.1f%%" % 2 }}
{{ "{:>3}".format(7 % 4) }} {{ nope|default(a) }}"""
    (paragraph,), errors = read(assessment, text)
    assert (document.plain(paragraph.text).split(), errors) == (["X*", "y", "2", "1", "(())", "002.0%", "3", "1"], [])


MARKDOWN = [*"*_`[]()!<>#|-:\\$ \n&{}", "\n\n", "$$", "> ", "1. ", "- ", "|-|-|\n", "Table: ", "{#a}", "<sub>", "<br>"]
MARKDOWN += ["```", "\\frac", "x", "1,5", "![a](b)", "\ufdd00\ufdd1", "{{ new_page() }}", "{{ ref('a') }}", "===", "\t"]
JINJA = [
    "{{ x }}",
    "{{ ",
    " }}",
    "{% ",
    " %}",
    "for a in ",
    "endfor",
    "if ",
    "endif",
    "set x = ",
    "macro m(a)",
    "endmacro",
]
JINJA += [
    *"()[]|.,~+*%1x",
    "'a'",
    "range(9)",
    "m(x)",
    "settings",
    "results",
    "table",
    "join",
    "center",
    "format",
    "raw",
]


@given(st.lists(st.sampled_from(MARKDOWN), max_size=40) | st.lists(st.sampled_from(JINJA), max_size=20))
def test_any_text_gives_blocks_or_an_error_in_its_file(assessment, pieces):
    blocks, errors = read(assessment, "".join(pieces))
    assert all(isinstance(block, document.Block) for block in document.walk(blocks))
    assert {error.file for error in errors} <= {FILE}
