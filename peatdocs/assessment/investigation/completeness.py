"""Notes a missing desk study or walkover, which a report needs and no calculation can supply."""

from collections.abc import Iterator
from dataclasses import dataclass

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import Result, Work
from peatdocs.formats import listed

_TEXTS = {"desk-study": "desk study", "walkover": "account of a walkover"}


@dataclass(frozen=True)
class Completeness(Result):
    """What the report lacks."""

    missing: dict[str, str]
    """What each missing text is, by its file's stem."""

    def reservations(self) -> Iterator[Reservation]:
        """One that names the missing texts."""
        yield Reservation("missing-text", values={"texts": listed(self.missing.values(), "or")})

    def recommendations(self) -> Iterator[Recommendation]:
        """To write the missing texts."""
        yield Recommendation("add-texts", Priority.INVESTIGATION, values={"stems": list(self.missing)})


def assess(work: Work) -> Completeness | None:
    """Record a missing desk study or walkover, which the report then says is missing."""
    missing = {stem: what for stem, what in _TEXTS.items() if stem not in work.site.prose}
    if "desk-study" in missing and work.site.settings.desk_study:
        missing["desk-study"] = "written desk study"
    for stem, what in missing.items():
        remedy = f"Write it in text/{stem}.md."
        work.findings.warning("missing-text", f"The report has no {what}.", file=f"text/{stem}.md", remedy=remedy)
    return Completeness(missing) if missing else None
