import hashlib
import io
from pathlib import Path

import pytest
from PIL import Image

from peatdocs.publish import photographs
from peatdocs.publish.pdf import gatherings
from peatdocs.report.document import Chapter, Figure, Report


def jpeg(size, orientation=1):
    exif = Image.Exif()
    exif[0x0112] = orientation
    Image.new("RGB", size, "olive").save(buffer := io.BytesIO(), "JPEG", exif=exif)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("size", "orientation", "room", "printed_mm"),
    [
        ((2400, 1800), 1, photographs.PHOTOGRAPH, (133.3, 100)),
        ((2400, 1800), 6, photographs.PHOTOGRAPH, (75, 100)),
        ((3000, 600), 1, photographs.PHOTOGRAPH, (170, 34)),
        ((2400, 1800), 1, photographs.ON_SHEET, (60, 45)),
        ((400, 200), 1, photographs.PHOTOGRAPH, (50.8, 25.4)),
    ],
)
def test_a_photograph_has_200_dots_to_the_inch_and_is_never_enlarged(size, orientation, room, printed_mm):
    made = Image.open(io.BytesIO(photographs.prepared(jpeg(size, orientation), room)))
    assert made.size == pytest.approx([mm / 25.4 * 200 for mm in printed_mm], abs=1)


def test_a_worker_refuses_a_photograph_that_has_changed(tmp_path):
    path, first = tmp_path / "a.jpg", jpeg((40, 30))
    path.write_bytes(jpeg((30, 40)))
    with pytest.raises(OSError, match="has changed"):
        photographs.from_file(path, hashlib.sha256(first).hexdigest(), photographs.PHOTOGRAPH)


def test_a_long_run_of_photographs_is_laid_out_twenty_at_a_time_with_none_lost():
    photos = tuple(Figure(Path(f"{number}.jpg"), f"View {number}", "photo") for number in range(45))
    report = Report(None, (), (Chapter("photographs", "Photographs", photos, "A", appendix=True),))
    runs = [run for gathering in gatherings.body(report) for run in gathering]
    assert [(len(run.blocks), run.start) for run in runs] == [(20, "opening"), (20, "continued"), (5, "continued")]
    assert tuple(block for run in runs for block in run.blocks) == photos
