"""Whatever can change something that the cache keeps must change its key."""

import pytest

from peatdocs import bundles
from peatdocs.cache import Cache
from peatdocs.inputs.load import read_site
from peatdocs.publish import keys, results
from peatdocs.publish.office import data, workbook, zipping
from peatdocs.publish.pdf.job import GatheringJob
from peatdocs.publish.pdf.layout import PageLayout
from peatdocs.publish.publication import Publication, chart_starter
from peatdocs.report.compose import compose_all
from tests.support import PROBES, assessed, composed, make_site


def key_changes(folder, before, after, **settings):
    first, second = (read_site(make_site(folder, files, **settings)) for files in (before, before | after))
    return keys.of_data(first) != keys.of_data(second)


def test_an_edit_to_the_text_keeps_the_key_even_if_it_moves_a_warning(tmp_path):
    assert not key_changes(tmp_path, {"text/summary.md": "泥"}, {"text/summary.md": "The bog is wet.\n\n泥"})


def test_a_table_counts_even_if_it_is_kept_with_the_text(tmp_path):
    before, after = {"probes.csv": None, "text/a.csv": PROBES}, {"text/a.csv": PROBES.replace("1.2", "4.2")}
    assert key_changes(tmp_path, before, after, reading={"probes": {"files": ["text/a.csv"]}})


def test_a_file_that_is_not_read_counts(tmp_path):
    assert key_changes(tmp_path, {}, {"gis/new_tracks.kmz": "unread"})


def test_pages_are_set_again_for_another_pango_or_if_they_need_the_computers_fonts(tmp_path, monkeypatch):
    def set_afresh(pango_version):
        copies.clear()
        layout = PageLayout(Publication(assessment, report, cache, pango_version=pango_version))
        for _, pages in layout._started:
            pages()
        return ["泥" in html for html in copies]

    files = {"text/summary.md": "泥", "probes.csv": "id,peat_depth_m,slope_deg\nP1,0,2\n"}
    assessment, cache, copies = assessed(make_site(tmp_path, files)), Cache(), []
    report = composed(assessment)
    monkeypatch.setattr(GatheringJob, "__call__", lambda job: copies.append(job.copy.html) or b"pages")
    first = set_afresh("1.50.12")
    assert False in first
    assert set(set_afresh("1.50.12")) == {True}
    assert set_afresh("1.56.0") == first


def test_a_chart_that_is_started_early_has_the_key_that_the_outputs_ask_for(tmp_path, monkeypatch):
    started, cache = [], Cache()
    monkeypatch.setattr(cache.jobs, "start", lambda key, job, for_workers: started.append((key, for_workers)))
    assessment = assessed(make_site(tmp_path, {"probes.csv": "id,peat_depth_m,slope_deg\nP1,1,2\nP2,2,4\n"}))
    (report,) = compose_all(assessment, on_chapter=chart_starter(assessment, cache))
    early = set(started)
    started.clear()
    Publication(assessment, report, cache).start_drawings()
    assert early
    assert early == set(started)


def calculations(site, cache, out):
    """The workbook's bytes, as a build with this cache makes them."""
    assessment = assessed(site)
    out.mkdir()
    results.publish(assessment, out)
    wait_for_bundle, _ = data.start_spreadsheets(assessment, cache, out)
    return bundles.unpacked(wait_for_bundle())["calculations.xlsx"]


@pytest.mark.parametrize(("edit", "made_again"), [("Wetter.", False), (None, True)], ids=["reworded", "removed"])
def test_a_workbook_is_only_stamped_anew_unless_the_text_changes_what_it_says(tmp_path, monkeypatch, edit, made_again):
    """Without a walkover there is a reservation. The revision's name imitates the end of a footer."""
    monkeypatch.setattr(zipping, "CHUNK_BYTES", 2000)  # So that a sheet has many.
    revisions = [{"revision": "Fingerprint 1&R", "date": "2026-05-18", "description": "Draft", "prepared": "AB"}]
    texts = {"text/desk-study.md": "No slides.", "text/walkover.md": "Wet."}
    before = make_site(tmp_path / "before", texts, revisions=revisions)
    after = make_site(tmp_path / "after", texts | {"text/walkover.md": edit}, revisions=revisions)
    cache, made, write = Cache(), [], workbook.write
    first, fresh = calculations(before, cache, tmp_path / "a"), calculations(after, Cache(), tmp_path / "b")
    monkeypatch.setattr(workbook, "write", lambda *given: made.append(write(*given)))
    assert calculations(after, cache, tmp_path / "c") == fresh != first
    assert bool(made) == made_again
