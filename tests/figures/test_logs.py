import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.patches import Rectangle

from peatdocs.figures.diagrams import log_sheets
from peatdocs.figures.drafting import lettering
from peatdocs.figures.drafting.hatching import legend_entry
from tests.figures.drawn import collisions, figure_of, words
from tests.support import SITES, assessed, make_site

LONG = "Stiff dark grey slightly sandy gravelly CLAY with a medium cobble content and rare pockets of sand. " * 3


def site(folder, strata, pit="A,,,", vanes=None):
    rows = "".join(f"A,{top},{base},{material},{text},{post}\n" for top, base, material, text, post in strata)
    files = {
        "trial_pits.csv": f"pit,depth_m,water_strike_m,water\n{pit}\n",
        "strata.csv": "pit,top_m,base_m,material,description,von_post\n" + rows,
        "vanes.csv": vanes,
    }
    return assessed(make_site(folder, files))


def sheets(assessment):
    return [{"pits": sheet.pits, "part": sheet.part} for sheet in log_sheets.deal(assessment.results["ground"])]


def test_every_pit_is_dealt_once_in_order_onto_sheets_that_fit():
    assessment = assessed(SITES / "slieveacurry")
    dealt = sheets(assessment)
    assert [pit for sheet in dealt for pit in sheet["pits"]] == assessment.site.tables["trial_pits"]["pit"].tolist()
    for sheet in dealt:
        figure = figure_of(assessment, "logs.sheet", **sheet)
        assert figure.get_figheight() * 25.4 <= 216
        assert collisions(figure) == []
    text = words(assessment, "logs.sheet", **dealt[0])
    assert all(part in text for part in ("111830", "17 June 2021", "struck at 1.50 m", "Weak grey SHALE"))


@pytest.mark.parametrize(("depth", "scale"), [(2, 25), (6, 50), (30, 200)])
def test_a_stratum_measures_true_to_the_stated_scale(tmp_path, depth, scale):
    assessment = site(tmp_path, [(0, depth, "clay", "", "")])
    figure = figure_of(assessment, "logs.sheet", pits=("A",))
    (legend,) = [box for box in figure.axes[0].findobj(Rectangle) if box.get_width() == 16]
    assert legend.get_window_extent().height / figure.dpi * 25.4 == pytest.approx(1000 * depth / scale)
    assert f"Scale 1:{scale} " in words(assessment, "logs.sheet", pits=("A",))


def test_long_descriptions_of_thin_strata_run_on_to_further_sheets_whole(tmp_path):
    strata = [(n / 50, (n + 1) / 50, "clay", f"{LONG}Layer{n}.", "") for n in range(14)] + [
        (0.28, 30, "rock", "End", "")
    ]
    assessment = site(tmp_path, strata)
    dealt = sheets(assessment)
    assert [sheet["part"] for sheet in dealt] == [1, 2]
    text = " ".join(words(assessment, "logs.sheet", **sheet) for sheet in dealt)
    assert all(f"Layer{n}." in text for n in range(14))
    assert all(collisions(figure_of(assessment, "logs.sheet", **sheet)) == [] for sheet in dealt)


def test_vanes_humification_and_water_are_on_the_log(tmp_path):
    vanes = "id,depth_m,cu_kpa,remoulded_kpa\nA,0.5,18,7\nA,1,11,\nA,1,14,\nElsewhere,1,99,\n"
    assessment = site(tmp_path, [(0, 1.5, "peat", "", 6)], "A,1.5,0,standing", vanes)
    text = words(assessment, "logs.sheet", pits=("A",))
    assert all(part in text for part in ("18 / 7", "11–14", "H6", "struck at 0.00 m; standing"))
    assert "99" not in text
    assert collisions(figure_of(assessment, "logs.sheet", pits=("A",))) == []


def test_rock_at_the_surface_makes_a_log(tmp_path):
    assert "GRANITE" in words(site(tmp_path, [(0, 0, "granite", "", "")]), "logs.sheet", pits=("A",))


@pytest.mark.parametrize(
    ("material", "entry"),
    [("gravel and cobbles", "gravel"), ("peaty sandy CLAY", "clay"), ("boulder clay", "clay"), ("no recovery", None)],
)
def test_the_principal_soil_sets_the_hatching(material, entry):
    assert legend_entry(material) == entry


@given(st.lists(st.tuples(st.floats(0, 100), st.floats(1, 10)), min_size=1, max_size=10))
def test_spread_blocks_stay_in_order_and_in_their_room(blocks):
    wanted, heights = zip(*sorted(blocks), strict=True)
    tops = np.array(log_sheets.spread(wanted, heights, 100))
    assert (np.append(tops, 100) >= np.insert(tops + heights, 0, 0) - 1e-9).all()


@given(st.text("aW é.\n", max_size=200), st.floats(5, 60))
def test_wrapping_loses_no_letter_and_overruns_no_line(text, width):
    lines = lettering.wrapped(text, width, 8)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert all(lettering.width_mm(line, 8) <= width + 1e-9 for line in lines)
