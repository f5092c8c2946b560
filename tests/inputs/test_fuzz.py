"""Whatever is done to a file, reading it gives a site or findings, and never a traceback."""

import io
import os
import random
import zipfile

import pytest

from peatdocs import packaged
from peatdocs.findings import InputError
from peatdocs.inputs.guides.starter import starter_files
from peatdocs.inputs.load import read_site
from peatdocs.inputs.tables import TABLES
from tests.inputs.ags.test_depths import group, hole
from tests.inputs.reader.test_rain import agency
from tests.inputs.reading import CLEAN, HEADER, ROWS, site_with, workbook
from tests.support import ROOT

ROUNDS = int(os.environ.get("PEATDOCS_FUZZ_ROUNDS", 20))
PIECES = [
    *"\"',;\t\n\r .-+<>%°()[]{}:*&#!=09eE\xa0\0é٣²",
    *(
        '","',
        '""',
        "\n\n",
        "nan",
        "inf",
        "1e99",
        "1,234",
        "999999999",
        "No peat",
        "base not reached",
        "cm",
        "lat",
        "Total",
    ),
    *('"<CONT>"', '"DATA"', '"GROUP","GEOL"', '"**HOLE"', "EPSG:4326", "31/02/2026", "sep=;\n", "PEAT"),
    *("NN 501 501", "OSGB36", "45933.5", "end data", "No recovery", "PPR", "0", "90"),
]


def damaged(text, chance):
    for _ in range(chance.randint(1, 3)):
        if chance.random() < 0.3:
            lines = text.split("\n")
            at = chance.randrange(len(lines))
            lines[at : at + chance.choice([0, 1, 1, 5])] = chance.choices(lines, k=chance.randint(0, 1))
            text = "\n".join(lines)
        elif chance.random() < 0.5:
            cells = text.split(",")
            at = chance.randrange(len(cells))
            cells[at] = ('"{}"' if cells[at].startswith('"') else "{}").format(chance.choice(["", *PIECES]))
            text = ",".join(cells)
        else:
            at = chance.randint(0, len(text))
            text = text[:at] + chance.choice(["", *PIECES]) + text[at + chance.choice([0, 0, 1, 3, 20]) :]
    return text


def survives(folder, files):
    try:
        findings = read_site(site_with(folder, files)).findings
    except InputError as refusal:
        findings = refusal.findings
    assert {found.code for found in findings} <= set(packaged.catalogue("findings"))


AGS = ROOT / "tests/data/ags"
ODD_HOLES = (
    hole((0, 1, "PEAT"), (1, 2, "No recovery", 666), ("", 4, "CLAY"), LETT="R118807", TYPE="PPR", FDEP=5)
    + group("LOCA", "ID LAT LON LLZ INCL", ("H1", "", "", "", ""), ("H2", 52.8, -9.3, "TM75", 60))
    + group("GEOL", "LOCA_ID TOP BASE GEOL", ("H1", 0, 1, "PEAT"))
    + group("HORN", "LOCA_ID TOP INCL", ("H1", 0, 80), ("H1", 2, 40))
    + group("IVAN", "LOCA_ID DPTH IVAN", ("H1", 1, 8))
    + group("IVAN", "LOCA_ID DPTH IVAR", ("H1", 1, 2))
    + group("DETL", "LOCA_ID TOP DESC", ("H1", 3, "Peat"))
)
SAMPLES = {
    "probes.csv": CLEAN,
    "probes-gps.csv": "Day 1\nName;Lat;Lon;Depth;Slope (%);Note\n;;;cm\nA;52 52.2 N;-9,31;>120;5;x\nB;52,8;-9,3;1-2;;",
    "probes-os.csv": "Id,Grid Ref,x,y,lat,lon,Datum,depth\n0,NN 501 501,,,,,,1\n"
    "0,R,11800,80700,,,,2\n0,,,,52.8,-9.3,TM75,3",
    "infrastructure.csv": "Turbine schedule\nWTG,Latitude,Longitude,Hub\n1,52.87,-9.31,90\nMast,52.88,-9.32,80",
    "rainfall/irish.csv": "date:  -  09 to 09 utc\ndate,ind,rain\n02-oct-2025,0,0.0\n03-oct-2025,0,60\n45934,0, ",
    "rainfall/agency.csv": agency(86400, ("2025-10-02T09:00:00", 30, "Suspect"), ("2025-10-03T09:00:00", 1, "Good")),
    "rainfall/midas.csv": "Conventions,G,BADC-CSV,1\ndata\nob_date,id,version_num,ob_end_ctime,ob_day_cnt,prcp_amt\n"
    "2025-10-02,7,1,900,1,1.8\n2025-10-02,8,0,900,1,NA\n2025-10-04,7,1,900,3,4\nend data",
    "ground/odd.ags": ODD_HOLES,
    "site.yml": starter_files()["site.yml"].replace("# revisions", "revisions").replace("#   -", "  -"),
    **{f"ground/{path.name}": path.read_text(encoding="utf-8") for path in sorted(AGS.iterdir())},
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file(tmp_path, name):
    for seed in range(ROUNDS):
        survives(tmp_path, {name: damaged(SAMPLES[name], random.Random(seed))})


def test_every_table_damaged_at_once(tmp_path):
    for seed in range(ROUNDS // 4):
        chance = random.Random(seed)
        survives(tmp_path, {f"{name}.csv": damaged(table.example, chance) for name, table in TABLES.items()})


def test_a_damaged_workbook(tmp_path):
    whole = workbook({"A": [HEADER.split(","), *ROWS, ["P4", (1, "dd/mm/yy"), (2, '[>=4]">"0.0,;0%'), True, "=1+1"]]})
    with zipfile.ZipFile(io.BytesIO(whole)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for seed in range(ROUNDS):
        chance, data = random.Random(seed), io.BytesIO()
        victim = chance.choice([name for name in parts if name.startswith(("xl/", "_rels/")) and "theme" not in name])
        with zipfile.ZipFile(data, "w") as archive:
            for name, text in parts.items():
                values = text.split('"')
                if name == victim:
                    values[chance.randrange(1, len(values), 2)] = chance.choice(["", "-1", "s", "A0", "9" * 30, "&"])
                archive.writestr(name, '"'.join(values))
        survives(tmp_path, {"probes.xlsx": data.getvalue()})
        at = chance.randrange(len(whole))
        survives(tmp_path, {"probes.xlsx": whole[:at] + chance.randbytes(2) + whole[at + 2 :]})
