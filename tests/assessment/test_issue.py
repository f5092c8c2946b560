import codecs
import hashlib
import json
import shutil
from dataclasses import replace

import pytest

import peatdocs
from peatdocs.assessment.steps import assess
from peatdocs.calc import infinite_slope
from peatdocs.inputs.load import read_site
from peatdocs.inputs.notation.signatures import is_name
from tests.support import PEAT, PROBES, assessed, codes, composed, contents, make_site, report_text

REVISION = {"revision": "A", "date": "2026-03-11", "prepared": "Engineer"}
SIGNED = REVISION | {"checked": "Checker", "approved": "Approver"}


def issue_of(site):
    return assessed(site).results["issue"]


def test_a_report_without_a_checker_and_an_approver_is_a_draft(tmp_path):
    site = make_site(tmp_path, revisions=[REVISION | {"checked": "Checker"}])
    assert composed(site).cover.marks == ("Draft",)
    assert "It names no approver." in report_text(site, "document-control")
    assert composed(make_site(tmp_path, revisions=[SIGNED])).cover.marks == ()


def test_the_date_is_the_revisions(tmp_path):
    assert composed(make_site(tmp_path, revisions=[SIGNED])).cover.issue == "Revision A, 11 March 2026"


def test_signing_leaves_the_fingerprint_and_a_later_change_undoes_the_sign_off(tmp_path):
    fingerprint = issue_of(make_site(tmp_path, revisions=[REVISION])).fingerprint
    signed = [SIGNED | {"fingerprint": fingerprint}]
    assert not issue_of(make_site(tmp_path, revisions=signed)).draft
    changes = (
        {"files": {"probes.csv": PROBES.replace("1.2", "1.3")}},
        {"materials": {"peat": PEAT | {"cu_kpa": 9}}},
        {"files": {"text/walkover.md": "Dry."}},
    )
    for change in changes:
        site = assessed(make_site(tmp_path, revisions=signed, **change))
        assert site.results["issue"].draft
        assert "stale-sign-off" in codes(site.findings)


def test_the_fingerprint_depends_on_neither_the_folder_nor_a_comment(tmp_path):
    site = make_site(tmp_path)
    copy = shutil.copytree(site, tmp_path / "elsewhere")
    (copy / "site.yml").write_bytes(b"# A remark.\n" + (site / "site.yml").read_bytes())
    assert issue_of(copy).fingerprint == issue_of(site).fingerprint


def signed_site(folder, files=None, **keys):
    """A site that is signed with its own fingerprint, and has no warning about its text."""
    files = {"text/walkover.md": "Dry.\nFirm.\n", "text/desk-study.md": "Bog.\n"} | (files or {})
    fingerprint = issue_of(make_site(folder, files, revisions=[REVISION], **keys)).fingerprint
    return make_site(folder, files, revisions=[SIGNED | {"fingerprint": fingerprint}], **keys)


def as_on_windows(site):
    for path in site.rglob("*.*"):
        if path.suffix != ".png":
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


def test_a_change_in_the_program_that_changes_a_result_undoes_the_sign_off(tmp_path, monkeypatch):
    site = signed_site(tmp_path)
    undrained = infinite_slope.undrained
    monkeypatch.setattr(infinite_slope, "undrained", lambda **given: undrained(**given) * 1.002)
    assessment = assessed(site)
    assert assessment.results["issue"].status == "Draft"
    assert "Its results have changed since revision A was signed off" in report_text(assessment, "document-control")
    monkeypatch.setattr(infinite_slope, "undrained", lambda **given: undrained(**given) * (1 + 1e-9))
    assert issue_of(site).status == "Issued"


def test_a_changed_default_undoes_the_sign_off(tmp_path):
    site = read_site(signed_site(tmp_path))
    report = site.settings.report.model_copy(update={"origin": "synthetic"})
    settings = type(site.settings).model_construct(
        site.settings.model_fields_set, **vars(site.settings) | {"report": report}
    )
    assert assess(replace(site, settings=settings)).results["issue"].changed == "results"


def test_line_endings_a_byte_order_mark_and_the_case_of_a_name_change_nothing(tmp_path):
    more = "id,easting,northing,peat_depth_m,slope_deg\n{},511210,680410,1,3\n"
    site = signed_site(tmp_path, {"probes_a.csv": more.format("P4"), "probes_b.csv": more.format("P5")})
    as_on_windows(site)
    (site / "probes.csv").write_bytes(codecs.BOM_UTF8 + (site / "probes.csv").read_bytes())
    (site / "probes_b.csv").rename(site / "Probes_B.CSV")
    assert issue_of(site).status == "Issued"


def test_check_and_every_kind_of_build_give_one_fingerprint(tmp_path):
    site = make_site(tmp_path, {"cuts.csv": "id,face_height_m,face_angle_deg\nC1,2,60\n"})
    builds = [peatdocs.build(site, out=tmp_path / "out", only="results") for _ in ("computed", "cached")]
    assert {each.fingerprint for each in (peatdocs.check(site), *builds)} == {composed(site).cover.fingerprint}


def first_release_site(folder, files):
    """Signed as version 1.0 did it: over the exact bytes of each file, and the settings that were given."""
    digests = {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)}
    settings = read_site(make_site(folder, files, revisions=[SIGNED])).settings
    given = settings.model_dump(mode="json", exclude_unset=True)
    given["revisions"] = [{"revision": "A", "date": "2026-03-11"}]
    fingerprint = hashlib.sha256(json.dumps([digests, given]).encode()).hexdigest()[:12]
    return make_site(folder, files, revisions=[SIGNED | {"fingerprint": fingerprint}]), fingerprint


FROM_EXCEL = {"probes.csv": PROBES.replace("\n", "\r\n").encode("utf-8-sig"), "text/Walkover.md": b"Dry.\nFirm.\n"}


def test_a_fingerprint_of_the_first_release_still_issues_and_says_how_little_it_covers(tmp_path):
    site, fingerprint = first_release_site(tmp_path, FROM_EXCEL)
    assessment = assessed(site)
    assert (assessment.results["issue"].status, assessment.results["issue"].fingerprint) == ("Issued", fingerprint)
    assert "covers the inputs alone" in report_text(assessment, "document-control")
    [note] = [found for found in assessment.findings if found.code == "inputs-only-sign-off"]
    renewed = make_site(tmp_path, FROM_EXCEL, revisions=[SIGNED | {"fingerprint": note.remedy.split("'")[1]}])
    assert (note.severity, issue_of(renewed).draft, issue_of(renewed).inputs_only) == ("note", False, False)


@pytest.mark.parametrize(
    ("now", "status"),
    [
        ({"probes.csv": PROBES.encode("utf-8-sig")}, "Issued"),
        ({"text/Walkover.md": b"Dry.\r\nFirm.\r\n"}, "Issued"),
        ({"probes.csv": PROBES.encode(), "text/Walkover.md": None, "text/walkover.md": b"Dry.\r\nFirm.\r\n"}, "Issued"),
        ({"probes.csv": PROBES.replace("1.2", "1.3").encode()}, "Draft"),
    ],
)
def test_a_fingerprint_of_the_first_release_outlasts_a_checkout_but_not_a_change(tmp_path, now, status):
    site, _ = first_release_site(tmp_path, FROM_EXCEL)
    for name, data in now.items():
        (site / name).write_bytes(data) if data else (site / name).unlink()
    assert issue_of(site).status == status


def test_what_stands_in_for_a_name_is_not_a_signature(tmp_path):
    stand_ins = (
        "TBC|t.b.c.|-|–|n/a|N.A.|?|...|xx|0|None|[Name]|<checker>|AB (TBC)|To be confirmed|not yet|The checker's name"
    )
    assert [text for text in stand_ins.split("|") if is_name(text)] == []
    assert not any(map(is_name, ["n/k", "N/R", "A N Other", "Unconfirmed", "Sign here", "Approved by"]))
    names = "AB|NK|A. Byrne|Seán Ó Néill|Na Li|Xu|Noto|T. B. Cole|Checker|AB (Senior)|王伟|Nancy O'Neill, CEng"
    assert [text for text in names.split("|") if not is_name(text)] == []
    assessment = assessed(make_site(tmp_path, revisions=[SIGNED | {"approved": "TBC"}]))
    assert (assessment.results["issue"].unsigned, "not-a-signature" in codes(assessment.findings)) == (
        ["approver"],
        True,
    )


def test_names_with_no_fingerprint_issue_with_a_note(tmp_path):
    assessment = assessed(make_site(tmp_path, revisions=[SIGNED]))
    assert assessment.results["issue"].status == "Issued"
    assert [found.severity for found in assessment.findings if found.code == "untied-sign-off"] == ["note"]


STRAYS = (
    "notes.csv",
    "probes old.csv",
    "holes.ags",
    "text/notes.docx",
    "photos/film.mov",
    "gis/layout.dwg",
    "gis/a.kml",
)
MORE_STRAYS = ("terrain/readme.txt", "sections/sketch.pdf", "ground/logs.xlsx", "terain/levels.asc")


def test_nothing_outside_the_fingerprint_changes_the_words_of_an_issued_report(tmp_path):
    accept = {"accept": [{"code": "unused-photo", "reason": "Films"}]}
    peatdocs.build(make_site(tmp_path), out=tmp_path / "earlier", only="results")
    kept = {f"issued/{name}": data for name, data in contents(tmp_path / "earlier").items()}
    site = signed_site(tmp_path, kept, audit=accept, emergency={"contacts": [{"role": "Site manager"}]})
    before = report_text(site)
    for name in (*STRAYS, *MORE_STRAYS):
        (site / name).parent.mkdir(exist_ok=True)
        (site / name).write_bytes(b"x")
    (site / "site.yml").write_bytes(b"# A remark.\n" + (site / "site.yml").read_bytes())
    as_on_windows(site)
    assessment = assessed(site)
    assert {"unused-file", "unused-text", "unused-photo", "gis-unused"} <= set(codes(assessment.findings))
    assert "Status: Issued" in before
    assert report_text(assessment) == before


def test_a_draft_tells_its_checker_of_a_file_that_was_not_read(tmp_path):
    text = report_text(make_site(tmp_path, {"probes old.csv": PROBES}), "document-control", "audit")
    assert "Of the files supplied, one was not read (Section" in text
    assert "also holds probes old.csv, which was not read." in text


def test_a_file_that_may_hold_unread_works_undoes_the_sign_off_and_is_named(tmp_path):
    site = signed_site(tmp_path, {})
    (site / "gis").mkdir(exist_ok=True)
    (site / "gis" / "roads.tab").write_bytes(b"x")
    (stale,) = (found for found in assessed(site).findings if found.code == "stale-sign-off")
    assert "gis/roads.tab may hold unread works" in stale.message
