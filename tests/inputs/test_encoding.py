import pytest

from peatdocs.findings import Findings
from peatdocs.inputs.files.encoding import decode

TEXT = "id,slope\nCnoc Bán,5° – 6°\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, end):
    assert decode(TEXT.replace("\n", end).encode(encoding), "a.csv", Findings())[0] == TEXT


def test_a_file_that_two_programs_wrote_to_loses_nothing():
    assert decode(TEXT.encode() + TEXT.encode("cp1252") + b"\x1a", "a.csv", Findings())[0] == TEXT * 2


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", TEXT.encode("utf-16")[:-1]])
def test_what_is_not_text_is_an_error(data):
    findings = Findings()
    assert decode(data, "a.csv", findings) is None
    assert [found.code for found in findings] == ["not-text"]
