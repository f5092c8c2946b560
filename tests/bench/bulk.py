"""Memory for 200 registers and for 200 photographs: ``python -m tests.bench bulk``.

docs/performance.md describes the method.
"""

import io
import os
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from tests.bench import scale
from tests.bench.measuring import PEATDOCS, measured, verdict

COUNT = 200
PROBES = 300
LIMIT_MIB = 800
CAMERA_PIXELS = (4000, 3000)


def with_registers(folder):
    """A turbine at each of the first 200 probes, each with its scores."""
    site = scale.write_site(folder, PROBES)
    heading, *probes = (site / "probes.csv").read_text(encoding="utf-8").splitlines()
    turbines = [f"T{row.removeprefix('P')},turbine,200" for row in probes[:COUNT]]
    scores = [f"T{number},{factor},2,2" for number in range(1, COUNT + 1) for factor in range(2, 12)]
    files = {
        "infrastructure.csv": [f"{heading},kind,watercourse_distance_m", *turbines],
        "risk.csv": ["element,factor,probability_pre,probability_post", *scores],
    }
    for name, lines in files.items():
        (site / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return site


def moorland():
    """A 12-megapixel picture with detail at every scale, so that it compresses as badly as heather does."""
    rng = np.random.default_rng(0)
    picture = Image.new("RGB", CAMERA_PIXELS, "#6b6a3c")
    for grain in (200, 50, 12, 4, 2):
        width, height = (pixels // grain for pixels in CAMERA_PIXELS)
        noise = Image.fromarray(rng.integers(0, 256, (height, width, 3), dtype=np.uint8))
        picture = Image.blend(picture, noise.resize(CAMERA_PIXELS, Image.Resampling.BICUBIC), 0.2)
    return picture


def with_photographs(folder):
    """No two are alike, since an output keeps only one copy of a picture. Every fourth was taken upright."""
    site, picture = scale.write_site(folder, PROBES), moorland()
    (site / "photos").mkdir()
    for number in range(COUNT):
        picture.paste((number, 90, 60), (0, 0, 200 + 8 * number, 100))
        exif = Image.Exif()
        exif[0x0112] = 1 if number % 4 else 6  # The orientation: 6 is a quarter turn.
        picture.save(jpeg := io.BytesIO(), "JPEG", quality=90, exif=exif)
        (site / "photos" / f"View_{number:03}.jpg").write_bytes(jpeg.getvalue())
    return site


def peak_is_met(name, write_site):
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "build")
        cost = measured(*PEATDOCS, "build", write_site(Path(scratch, "site")), "--out", out)
        pdf_mb, word_mb = ((out / file).stat().st_size / 1e6 for file in ("report.pdf", "report.docx"))
    print(f"{COUNT} {name}, every output: {cost}. The PDF has {pdf_mb:.1f} MB, and the Word file {word_mb:.1f} MB.")
    return verdict("peak memory in MiB", cost.mebibytes, at_most=LIMIT_MIB)


def run():
    os.environ.pop("PEATDOCS_PROCESSES", None)  # The limit is for a build that uses every core.
    met = [peak_is_met("registers", with_registers), peak_is_met("photographs", with_photographs)]
    return all(met)
