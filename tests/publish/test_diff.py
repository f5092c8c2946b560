import hashlib
import json
import shutil

import pytest

import peatdocs
from peatdocs.assessment.changes.pairing import FactorChange
from peatdocs.findings import InputError
from peatdocs.publish.diff import as_text, diff
from tests.support import PEAT, ROOT, assessed, errors_of, make_site, report_text

HEADER = "id,easting,northing,peat_depth_m,slope_deg\n"
SAME = "007,511000,680000,1,3\n=1+1,511010,680000,1,0\nNA,511020,680000,No peat,\n"
TURBINE = "id,kind,peat_depth_m,slope_deg,watercourse_distance_m\nT1,turbine,1,3,{}"
RISK = "element,factor,probability_pre,probability_post,controls\nT1,2,3,2,Drain it"
OLD = {
    "probes.csv": HEADER
    + SAME
    + "Gone,511100,680000,1,\nMoved,511200,680000,1,3\nA,511300,680000,1,4\nB,511400,680000,1,4",
    "infrastructure.csv": TURBINE.format(200),
    "risk.csv": RISK,
}
NEW = OLD | {
    "probes.csv": HEADER
    + "New,511500,680000,1,\nA,511300,680000,1,5\nB,511400,680000,3,12\nMoved,511230,680040,1,3\n"
    + SAME,
    "infrastructure.csv": TURBINE.format(30),
}


def built(folder, files, **keys):
    peatdocs.build(make_site(folder, files, **keys), out=folder / "build", only="results")
    return folder / "build"


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return built(tmp_path_factory.mktemp("old"), OLD, revisions=[{"revision": "A", "date": "2026-05-18"}])


@pytest.fixture(scope="module")
def new(tmp_path_factory):
    return built(tmp_path_factory.mktemp("new"), NEW)


def keep(build, site):
    shutil.copytree(build / "results", site / "issued" / "results")
    shutil.copy(build / "manifest.json", site / "issued")
    return site


def test_a_build_does_not_differ_from_itself(old):
    assert not diff(old, old)
    assert as_text(diff(old, old)).endswith("No changes.")


def test_locations_added_removed_and_moved(old, new):
    changes = diff(old, new)
    assert ([each.id for each in changes.added], [each.id for each in changes.removed]) == (["New"], ["Gone"])
    (move,) = changes.moved
    assert (move.id, move.distance_m, round(move.bearing_deg)) == ("Moved", 50, 37)
    assert changes.inputs == {"infrastructure.csv": "changed", "probes.csv": "changed"}


def test_changed_factors_come_worst_first_and_the_rest_stay_out(old, new):
    worst, other = diff(old, new).factors
    assert (worst.id, worst.old_band, worst.new_band, other.id) == ("B", "acceptable", "unstable", "A")
    assert worst.details == "depth 1 to 3 m; slope 4 to 12°"
    assert "007" not in as_text(diff(old, new))


def test_a_depth_that_becomes_a_lower_bound_is_a_change(old, tmp_path):
    probes = OLD["probes.csv"].replace("007,511000,680000,1,", "007,511000,680000,>1,")
    (change,) = diff(old, built(tmp_path, OLD | {"probes.csv": probes})).factors
    assert (change.id, change.old_factor, change.new_factor) == ("007", "7.65", "≤7.65")


def test_a_marginal_factor_is_never_printed_as_its_limit(old, tmp_path):
    # 8 / (20 sin 3° cos 3°) is 7.653, and 8.005 / (20 sin 3° cos 3°) is 7.658.
    stricter = {"materials": {"peat": PEAT | {"cu_kpa": 8.005}}, "analysis": {"acceptable_fos": 7.66}}
    change = next(each for each in diff(old, built(tmp_path, OLD, **stricter)).factors if each.id == "007")
    assert (change.new_factor, change.new_band) == ("7.65", "marginal")


@pytest.mark.parametrize(("limits", "printed"), [((1.33,), "1.32"), ((1.4,), "1.33"), ((), "1.32")])
def test_a_marginal_factor_is_rounded_down_only_if_its_limit_may_be_that_near(limits, printed):
    assert FactorChange("S", "Spoil", 2, 1.328, "acceptable", "marginal", new_limits=limits).new_factor == printed


def test_ratings_come_highest_first(old, new):
    first = diff(old, new).ratings[0]
    assert (first.id, first.old, first.old_rating, first.new, first.new_rating) == ("T1", 3, "Negligible", 12, "Medium")


def test_findings_are_new_or_cleared_whatever_their_line(old, new):
    changes = diff(old, new)
    told = [
        [(group.code, group.findings[0].id) for group in each]
        for each in (changes.new_findings, changes.cleared_findings)
    ]
    assert ("missing-slope", "New") in told[0]
    assert told[1] == [("missing-slope", "Gone")]


def test_a_finding_is_not_cleared_by_a_new_name_for_its_column(old, tmp_path):
    changes = diff(old, built(tmp_path, OLD | {"probes.csv": OLD["probes.csv"].replace("slope_deg", "Slope")}))
    assert changes.new_findings == changes.cleared_findings == ()


def test_a_changed_parameter_shows_with_the_factors_that_it_moves_though_they_do_not_govern(old, tmp_path):
    changes = diff(old, built(tmp_path, OLD, materials={"peat": PEAT | {"cohesion_kpa": 5}}))
    assert [(each.name, each.old, each.new) for each in changes.parameters] == [
        ("materials.peat.cohesion_kpa", "4", "5")
    ]
    change = next(each for each in changes.factors if each.id == "007")
    # (c′ + 10.19 cos²3° tan 25°) / (20 sin 3° cos 3°). The undrained 7.65 governs throughout.
    assert (change.old_factor, change.new_factor, change.details) == ("7.65", "7.65", "drained 2 from 8.36 to 9.32")
    assert "materials.peat.cohesion_kpa  4 -> 5" in as_text(changes)


def test_a_change_of_grid_moves_nothing(old, tmp_path):
    probes = OLD["probes.csv"].replace("\n", ",EPSG:2157\n").replace("deg,EPSG:2157", "deg,crs") + ",EPSG:2157"
    assert not diff(old, built(tmp_path, OLD | {"probes.csv": probes}, crs="EPSG:29903")).moved


def test_the_page_of_changes_is_the_same_comparison(old, new, tmp_path):
    assessment = assessed(keep(old, make_site(tmp_path, NEW)))
    assert as_text(assessment.results["changes"]).splitlines()[2:] == as_text(diff(old, new)).splitlines()[2:]
    text = report_text(assessment, "changes")
    assert "since revision A, of 18 May 2026" in text
    assert "Moved has moved 50.0 m, on a bearing of 37°." in text


def test_kept_results_equal_those_computed_again_even_with_windows_line_ends(old, tmp_path):
    site = keep(old, make_site(tmp_path, OLD))
    for path in (site / "issued" / "results").glob("*.csv"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert "No input, factor, risk or finding has changed" in report_text(site, "changes")


def forge(build, name, data):
    manifest = json.loads((build / "manifest.json").read_bytes())
    manifest["results"][name] = hashlib.sha256(data).hexdigest()
    (build / name).write_bytes(data)
    (build / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")


DAMAGE = {
    "no folder": shutil.rmtree,
    "no manifest": lambda build: (build / "manifest.json").unlink(),
    "cut short": lambda build: (build / "manifest.json").write_bytes(b'{"format": 1, "prog'),
    "another program's": lambda build: (build / "manifest.json").write_bytes(b'{"name": "An app", "icons": []}'),
    "nested": lambda build: (build / "manifest.json").write_bytes(b"[" * 100_000),
    "no results": lambda build: shutil.rmtree(build / "results"),
    "edited": lambda build: (build / "results" / "fos.csv").write_bytes(b"id\nT1\n"),
    "not text": lambda build: forge(build, "results/fos.csv", b"\xff\xfe\x00"),
    "other columns": lambda build: forge(build, "results/findings.csv", b"a,b\n1,2\n"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_or_foreign_build_is_a_clear_error(old, tmp_path, damage):
    broken = shutil.copytree(old, tmp_path / "broken")
    DAMAGE[damage](broken)
    with pytest.raises(InputError) as refusal:
        diff(old, broken)
    assert {(each.code, each.file.startswith(str(broken))) for each in refusal.value.findings} == {
        ("not-a-build", True)
    }


def test_damaged_kept_results_stop_the_build(old, tmp_path):
    site = keep(old, make_site(tmp_path, OLD))
    DAMAGE["edited"](site / "issued")
    assert [(each.code, each.file) for each in errors_of(site)] == [("not-a-build", "issued/results/fos.csv")]


def test_a_key_that_an_older_version_lacked_is_a_change_only_if_it_is_set(old, tmp_path):
    older = shutil.copytree(old, tmp_path / "older")
    manifest = json.loads((older / "manifest.json").read_bytes())
    del manifest["parameters"]["works"], manifest["parameters"]["sections"]["dilation"]
    (older / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")
    assert not diff(older, old)
    assert not diff(old, older)
    site = keep(older, make_site(tmp_path / "site", OLD, works={"probe_within_m": 50}))
    (change,) = assessed(site).results["changes"].parameters
    assert (change.name, change.old, change.new) == ("works.probe_within_m", "", "50")


def test_the_verdict_its_reservations_and_each_parts_band_are_compared(old, tmp_path):
    works = TURBINE.format(200).replace("T1,turbine,1,3", "T1,turbine,2,10") + "\nT2,turbine,>1,3,200"
    site = keep(old, make_site(tmp_path, OLD | {"infrastructure.csv": works}))
    assessment = assessed(site)
    told = as_text(assessment.results["changes"])
    # Drained, with no surcharge: (4 + 2 × 0.19 cos²10° tan 25°) / (20 sin 10° cos 10°) = 1.22.
    assert "Verdict: incomplete -> marginal" in told
    assert "T1  Infinite slope  7.65 -> 1.22  limit 1.30  acceptable -> marginal" in told
    page = report_text(assessment, "changes")
    assert "Verdict | Incomplete | Marginal" in page
    # Undrained, before: 8 / (20 sin 4° cos 4°) = 5.75.
    assert "Lowest factor: 5.75 at A (limit 1.30) -> 1.22 at T1 (limit 1.30)" in told
    assert "Lowest factor | 5.75 at A (limit 1.30) | 1.22 at T1 (limit 1.30)" in page
    assert "the full depth was not found everywhere (T2); the risk registers are incomplete (T1 and T2)" in page
    assert "T1 | Sliding, on design values | 7.65 | Acceptable | 1.22 | Marginal" in page
    assert "T2 | Sliding, on design values | – | Absent | 7.65 | Acceptable" in page
    assert "Files changed" not in page and "File changed: infrastructure.csv." in report_text(assessment, "audit")


def test_the_peat_dug_is_compared_and_a_build_of_version_1_0_has_no_parts_to_compare(old, tmp_path):
    first = ROOT / "tests" / "data" / "format-1" / "build"
    before, after = (shutil.copytree(source, tmp_path / name) for source, name in ((first, "a"), (old, "b")))
    forge(before, "results/peat_balance.csv", b"volume_m3\n1200.4\n")
    forge(after, "results/peat_balance.csv", b"volume_m3\n900\n")
    changes = diff(before, after)
    assert (changes.headlines.parts, changes.headlines.made) == ((), ())
    assert "Verdict: unstable -> incomplete\nLowest factor: 0.83 at area A1 (limit 1.30) -> " in as_text(changes)
    assert "Peat dug (m³): 1,200 -> 900\nThe parts of the works are not" in as_text(changes)
    page = report_text(keep(before, make_site(tmp_path, OLD)), "changes")
    assert "Peat dug (m³) | 1,200 | Not worked out" in page and "Now acceptable: T1." in page


def test_a_section_that_does_not_count_says_so_and_comes_last(old, tmp_path):
    def with_sections(name, weak, steepest, real):
        build = shutil.copytree(old, tmp_path / name)
        sections = (
            f"id,method,fos,limit,band,road\nroad-R-weak,fe,{weak},1,acceptable,R\n"
            f"steepest-T1,fe,{steepest},1.3,marginal,\nroad-R,fe,{real},1.4,acceptable,R\n"
        )
        forge(build, "results/sections.csv", sections.encode())
        forge(build, "results/section_lines.csv", b"section,counts\nsteepest-T1,false\n")
        return build

    told = as_text(diff(with_sections("a", 1.4, 1.2, 2), with_sections("b", 1.2, 1.1, 1.6)))
    assert [" ".join(line.split()).partition(", since")[0] for line in told.splitlines()[-3:]] == [
        "road-R (fe) Cross-section 2.00 -> 1.60 limit 1.40 acceptable",
        "steepest-T1 (fe) Cross-section 1.20 -> 1.10 limit 1.30 marginal does not count",
        "road-R-weak (fe) Cross-section 1.40 -> 1.20 limit 1.00 acceptable does not count",
    ]


@pytest.mark.parametrize(
    ("columns", "supposed", "own"), [("road", "R", ""), ("road,weak_layer", "R,true", ",false")], ids=["1.0", "now"]
)
def test_a_section_file_counts_though_it_is_named_like_one_with_a_weak_layer(old, tmp_path, columns, supposed, own):
    build = shutil.copytree(old, tmp_path / "new")
    rows = f"road-R-weak,fe,0.9,1,unstable,{own}\nroad-R-weak (generated),fe,0.8,1,unstable,{supposed}\n"
    forge(build, "results/sections.csv", f"id,method,fos,limit,band,{columns}\n{rows}".encode())
    assert {each.id: each.uncounted for each in diff(old, build).added} == {
        "road-R-weak (fe)": "",
        "road-R-weak (generated) (fe)": "its weak layer is only supposed",
    }


def test_a_build_says_which_sections_have_the_weak_layer_whatever_their_ids(old, tmp_path):
    build = shutil.copytree(old, tmp_path / "new")
    forge(build, "results/sections.csv", b"id,method,fos,limit,band,road,weak_layer\nS,fe,0.8,1,unstable,R,true\n")
    assert [each.uncounted for each in diff(old, build).added] == ["its weak layer is only supposed"]


def test_of_many_changed_checks_every_one_in_another_band_is_given(tmp_path):
    def probes(slope):
        return {
            "probes.csv": HEADER
            + "".join(f"Q{n},{511000 + n},680000,2,{slope if n < 12 else slope / 5}\n" for n in range(20))
        }

    assessment = assessed(keep(built(tmp_path / "a", probes(5)), make_site(tmp_path, probes(10))))
    assert "In all, 20 checks have changed. Table" in report_text(assessment, "changes")
    rows = [line for line in report_text(assessment, "audit").splitlines() if "| Acceptable | 1.22 | Marginal" in line]
    assert {row.split(" | ")[0] for row in rows} == {f"Q{n}" for n in range(12)}
