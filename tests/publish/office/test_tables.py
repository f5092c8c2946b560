import datetime
import io
import math

import numpy as np
import openpyxl
import pandas as pd

from peatdocs.publish.office import tables


def sheets(**given):
    book = openpyxl.load_workbook(io.BytesIO(tables.workbook(given, {})))
    return {sheet.title: list(sheet.iter_rows()) for sheet in book}


def test_text_stays_whole_and_stays_text():
    texts = ["Sliabh an Óir φ′", "=1+1", "1-2", "007", "@a;b", "https://example.org", "<r><t>x</t></r>", "{=A1}"]
    rows = sheets(fos=pd.DataFrame({"id": texts}))["fos"]
    assert [(cell.value, cell.data_type) for (cell,) in rows[1:]] == [(text, "s") for text in texts]


def test_every_other_value_keeps_its_kind():
    time = datetime.datetime(2026, 3, 11, 9, 30)
    table = pd.DataFrame({"factor": [1.25, math.inf, math.nan], "wet": [True, False, True], "time": [time, None, None]})
    rows = [[cell.value for cell in row] for row in sheets(fos=table.assign(line=pd.array([2, None, 4])))["fos"]]
    assert rows == [
        ["factor", "wet", "time", "line"],
        [1.25, True, time, 2],
        ["inf", False, None, None],
        [None, True, None, 4],
    ]


def test_numpys_values_in_a_mixed_column_and_extreme_values_keep_their_kind():
    noon = datetime.datetime(2250, 6, 1, 12)
    times = [noon, pd.Timestamp(noon).as_unit("ns"), pd.Timestamp(noon, tz="Etc/GMT-1")]
    given = pd.Series([np.True_, np.int64(3), np.float32(1.5), 10**400, *times], dtype=object)
    rows = sheets(fos=given.to_frame("value"))["fos"][1:]
    assert [cell.value for (cell,) in rows] == [True, 3, 1.5, str(10**400), noon, noon, noon]


def test_text_is_cut_to_excels_limit_in_which_an_emoji_counts_twice():
    rows = sheets(fos=pd.DataFrame({"note": ["x" * 32_767, "x" * 32_768, "x" + "🌧" * 20_000]}))["fos"][1:]
    assert [cell.value for (cell,) in rows] == ["x" * 32_767, "x" * 32_766 + "…", "x" + "🌧" * 16_382 + "…"]


def test_a_table_longer_than_a_sheet_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(tables, "_SHEET_ROWS", 2)
    written = sheets(fos=pd.DataFrame({"n": [1, 2, 3]}), none=pd.DataFrame({"n": []}))
    values = {name: [cell.value for (cell,) in rows] for name, rows in written.items()}
    assert values == {"fos": ["n", 1, 2], "fos 2": ["n", 3], "none": ["n"]}
