import numpy as np
import pandas as pd
import pytest

from peatdocs.inputs.field_data.row_findings import records

TABLE = pd.DataFrame(
    {
        "float": [1.5, np.nan],
        "integer": [1, 2],
        "flag": [True, False],
        "text": pd.array(["a", None], dtype="str"),
        "nullable flag": pd.array([True, None], dtype="boolean"),
        "nullable integer": pd.array([3, None], dtype="Int64"),
        "time": pd.to_datetime(["2026-03-11", None]),
        "numpy": pd.Series([np.float64(2), np.int64(3)], dtype=object),
        "sequences": [(1, 2), [3, 4]],
    }
)


@pytest.mark.parametrize("columns", [list(TABLE), ["float", "integer"], *([name] for name in TABLE)], ids=str)
@pytest.mark.parametrize("count", [0, 2])
def test_the_rows_have_the_values_and_types_that_pandas_gives(columns, count):
    rows = TABLE[columns].head(count)
    assert repr(records(rows)) == repr(rows.to_dict("records"))
