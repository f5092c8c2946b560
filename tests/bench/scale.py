"""Whole builds at real scale: ``python -m tests.bench.scale [NAME …]``, with the names of the methods of ``Scale``.

docs/performance.md describes the method.
"""

import compileall
import shutil
import sys
import tempfile
from functools import cache, cached_property
from pathlib import Path

import numpy as np

import peatdocs
from tests.bench import browsing
from tests.bench.measuring import PEATDOCS, fastest, measured, typical, verdict

ROOT = Path(__file__).parents[2]
SETTINGS = """\
format: 1
title: Benchmark Wind Farm
crs: EPSG:29903
materials:
  peat: {unit_weight_kn_m3: 10, cu_kpa: 8, cohesion_kpa: 4, friction_angle_deg: 25}
analysis: {water_unit_weight_kn_m3: 10}
"""
SIDE_M = 3000
TURBINES = 8
ROUNDS = 5
OPENING_S, ANSWERING_S = 3, 1


def write_site(folder, count):
    """Seeded probes over 9 km², a few of which fall short, and eight turbines with their registers."""
    rng = np.random.default_rng(count)
    x, y = rng.uniform(0, SIDE_M, (2, count))
    depth = np.clip(1.3 + np.sin(x / 310) * np.cos(y / 420) + rng.normal(0, 0.25, count), 0.1, None)
    slope = np.clip(5 + 3 * np.sin(y / 270 + x / 900) + rng.normal(0, 1.2, count), 0.5, None)
    rows = [
        f"{111_000 + east:.1f},{178_000 + north:.1f},{z:.1f},{beta:.1f}"
        for east, north, z, beta in zip(x, y, depth, slope, strict=True)
    ]
    columns = "easting,northing,peat_depth_m,slope_deg"
    files = {
        "site.yml": [SETTINGS],
        "probes.csv": [f"id,{columns}", *(f"P{number},{row}" for number, row in enumerate(rows, 1))],
        "infrastructure.csv": [
            f"id,kind,{columns},watercourse_distance_m",
            *(f"T{number},turbine,{rows[number]},{40 * number}" for number in range(1, TURBINES + 1)),
        ],
        "risk.csv": [
            "element,factor,probability_pre,probability_post",
            *(f"T{number},{factor},2,2" for number in range(1, TURBINES + 1) for factor in range(2, 12)),
        ],
        "text/desk-study.md": ["The site is made up."],
        "text/walkover.md": ["Nobody has walked it."],
    }
    (folder / "text").mkdir(parents=True)
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder


class Scale:
    """Each public method is one benchmark, and returns whether its targets were met."""

    def __init__(self, scratch):
        self._scratch = scratch
        self._site = cache(lambda count: write_site(scratch / f"site-{count}", count))
        self._build = cache(self._built)

    def _out(self, count, *options):
        return self._scratch / "-".join(["out", str(count), *options[1:]])

    def _built(self, count, *options):
        cost = measured(*PEATDOCS, "build", self._site(count), "--out", self._out(count, *options), *options)
        print(f"  {count:,} probes, {' '.join(options) or 'every output'}: {cost}", flush=True)
        return cost

    @cached_property
    def _rebuilds(self):
        """Cold builds, each with a rebuild. The machine's speed wanders, so one build is too short a sample."""
        return [self._built_twice(number) for number in range(ROUNDS)]

    def _built_twice(self, number):
        site, out = write_site(self._scratch / f"again-{number}", 3000), self._scratch / f"out-again-{number}"
        with tempfile.TemporaryDirectory() as kept:
            cold = measured(*PEATDOCS, "build", site, "--out", out, cache=kept)
            (site / "text" / "walkover.md").write_text("Somebody has walked it.", encoding="utf-8")
            warm = measured(*PEATDOCS, "build", site, "--out", out, cache=kept)
        print(f"  3,000 probes, every output: {cold}; again, after one edited paragraph: {warm}", flush=True)
        return cold, warm

    def baseline(self):
        script = Path(__file__).with_name("plain_pipeline.py")
        plain = measured(sys.executable, script, self._site(3000) / "probes.csv", self._scratch / "plain")
        print(f"  3,000 probes, the plain pipeline: {plain}")
        ours = typical([cold for cold, _ in self._rebuilds])
        return [
            verdict("times faster", plain.seconds / ours.seconds, at_least=6),
            verdict("share of its memory", ours.mebibytes / plain.mebibytes, at_most=0.8),
        ]

    def again(self):
        shares = [warm.seconds / cold.seconds for cold, warm in self._rebuilds]
        return [verdict("share of the time", np.median(shares), at_most=0.4)]

    def growth(self):
        small, large = self._build(3000), self._build(30_000)
        return [
            verdict("times the time", large.seconds / small.seconds, at_most=10),
            verdict("times the memory", large.mebibytes / small.mebibytes, at_most=3),
        ]

    def results(self):
        small, large = (self._build(count, "--only", "results") for count in (10_000, 100_000))
        return [verdict("times the time", large.seconds / small.seconds, at_most=10)]

    def check(self):
        commands = (
            (sys.executable, "-c", "import pandas, pyproj"),
            (*PEATDOCS, "check", ROOT / "sites" / "slieveacurry"),
        )
        imports, check = fastest(*commands, rounds=9)
        print(f"  importing pandas and pyproj: {imports}\n  check on Slieveacurry: {check}")
        return [verdict("times the time", check.seconds / imports.seconds, at_most=2)]

    def serve(self):
        site = shutil.copytree(ROOT / "sites" / "slieveacurry", self._scratch / "edited")
        first = measured(*PEATDOCS, "build", site, "--out", self._scratch / "web", "--only", "web")
        seconds = np.median(browsing.edits(site, "introduction", count=5))
        print(f"  a first web build of Slieveacurry: {first}\n  from an edit to the page showing it: {seconds:.2f} s")
        return [verdict("times faster", first.seconds / seconds, at_least=5)]

    def browser(self):
        self._build(30_000)
        return [
            verdict(f"seconds to {action}", seconds, at_most=OPENING_S if action.startswith("open") else ANSWERING_S)
            for action, seconds in browsing.responses(self._out(30_000), probe="P29999")
        ]


def run(names=()):
    compileall.compile_dir(Path(peatdocs.__file__).parent, quiet=1)
    met = []
    with tempfile.TemporaryDirectory() as scratch:
        scale = Scale(Path(scratch))
        for name in names or [name for name in vars(Scale) if not name.startswith("_")]:
            print(name.capitalize(), flush=True)
            met += getattr(scale, name)()
    return all(met)


if __name__ == "__main__":
    sys.exit(not run(sys.argv[1:]))
