import re

import pytest

from peatdocs.inputs.guides import reference
from peatdocs.inputs.guides.starter import starter_files
from peatdocs.inputs.load import read_site
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.tables import TABLES
from tests.support import composed, make_site


def test_the_starter_makes_a_report_that_is_labelled_as_made_up(tmp_path):
    root = make_site(tmp_path, starter_files())
    site = read_site(root)
    assert (site.settings.report.origin, site.findings) == ("synthetic", ())
    assert composed(root).chapters


def test_every_commented_key_works_once_its_mark_is_removed(tmp_path):
    files = starter_files()
    files["site.yml"] = re.sub(r"(?m)^# (?=\w+:$|  )", "", files["site.yml"])
    files["probes.csv"] = files["probes.csv"].replace("peat_depth_m", "Reading")
    settings = read_site(make_site(tmp_path, files)).settings
    assert {"analysis", "project", "revisions", "reading"} <= settings.model_fields_set


def test_the_reference_has_every_column_and_every_key():
    tables, keys = reference.tables(), reference.settings()
    assert all(f"| `{column.name}` |" in tables for table in TABLES.values() for column in table.columns)
    assert all(f"`{name}`" in keys for name in Settings.model_fields)
    assert "| `water_level` | number, ≥\xa00, ≤\xa01 | `1.0` |" in keys


@pytest.mark.parametrize("name", reference.GENERATED)
def test_no_entry_of_the_reference_lacks_its_meaning(name):
    assert [line for line in reference.GENERATED[name]().split("\n") if line.endswith("|  |")] == []
