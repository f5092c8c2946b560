"""Binds a laid-out document, and cuts from it the files that go with it."""

from peatdocs import bundles
from peatdocs.formats import anchor
from peatdocs.publish.pdf import assembly, parts
from peatdocs.publish.pdf.layout import Pages


def files_of(pages: Pages, limit_mb: float | None, *, appendices: bool) -> bytes:
    """Bind one document, and give a bundle of its PDF and of the files that are cut from it."""
    report, spans = pages.report, pages.chapters()
    data = assembly.assemble(pages)
    files = {f"{report.stem}.pdf": data}
    with parts.Cutter(data, f"{report.stem}.pdf") as cutter:
        for chapter in report.chapters:
            if chapter.appendix and appendices:
                letter = chapter.number.removeprefix(report.cover.prefix)
                name = f"appendices/{anchor(letter)}-{chapter.name[:60]}.pdf"
                files[name] = cutter.extract(spans[chapter.name], chapter.heading)
        if limit_mb is not None and len(data) > limit_mb * 1e6:
            made = cutter.split([span.start for span in spans.values()], limit_mb)
            digits = len(str(len(made)))
            for number, part in enumerate(made, 1):
                files[f"parts/{report.stem}-part-{number:0{digits}}-of-{len(made)}.pdf"] = part
    return bundles.packed(files)
