"""What the ground investigation found: depths, vane strengths and logs."""

from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.inputs.field_data import samples

DEFAULT_LOGS = 24
_DEPTH_EDGES = (0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, np.inf)


@dataclass(frozen=True)
class ReadingRange:
    """The range and centre of some readings. A published summary has no count or median."""

    minimum: float
    mean: float
    maximum: float
    median: float | None = None
    count: int | None = None

    @classmethod
    def of(cls, values: "pd.Series[float]") -> "ReadingRange | None":
        """The spread of the values that are there, if any are."""
        known = values.dropna()
        return cls(known.min(), known.mean(), known.max(), known.median(), len(known)) if len(known) else None


@dataclass(frozen=True)
class GroundInvestigation(Result):
    """The summaries of the fieldwork."""

    depths: ReadingRange | None
    """Of the probes, counting no peat as zero. A site with no probes has those of its elements."""
    depth_source: str
    distribution: pd.DataFrame
    """The ``count`` and ``share`` of depths ``over`` one edge and ``up_to`` the next. The first row is no peat."""
    slopes: ReadingRange | None
    surveys: pd.DataFrame
    strength: ReadingRange | None
    """Of the vanes in peat."""
    design_cu: float | None
    vanes: pd.DataFrame | None
    pits: pd.DataFrame | None
    """With ``peat_base_m``, ``beneath`` (what the peat lies on) and ``drawn``."""
    strata: pd.DataFrame | None
    depths_from_logs: int
    """How many of the probes are logged holes, which must not be counted twice."""

    @property
    def peat_vanes(self) -> pd.DataFrame | None:
        """The readings that bear on the peat's strength."""
        return None if self.vanes is None else _in_peat(self.vanes)

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``vanes.csv``, ``trial_pits.csv`` and ``strata.csv``, as they were read."""
        read = {"vanes": self.vanes, "trial_pits": self.pits, "strata": self.strata}
        return {name: rows for name, rows in read.items() if rows is not None}

    def layers(self) -> Mapping[str, GisLayer]:
        """The located vanes and pits."""
        read = {"vanes": self.vanes, "trial_pits": self.pits}
        located = {name: rows for name, rows in read.items() if rows is not None and rows["easting"].notna().any()}
        return {name: GisLayer.of_points(rows) for name, rows in located.items()}


def assess(work: Work) -> GroundInvestigation:
    """Summarise the probes, vanes and pits."""
    site, stability = work.site, work.find(Stability)
    rows = stability.locations if stability else pd.DataFrame(columns=["peat_depth_m", "slope_deg", "group", "survey"])
    probes = rows[rows["group"] == "probes"]
    sounded = probes if len(probes) else rows
    vanes, summary = site.tables.get("vanes"), site.settings.vane_summary
    strength = None if vanes is None else ReadingRange.of(_in_peat(vanes)["cu_kpa"])
    if strength is None and summary:
        strength = ReadingRange(summary.min_kpa, summary.mean_kpa, summary.max_kpa)
    surveys = probes.groupby("survey", sort=False)["peat_depth_m"].agg(["size", "min", "mean", "max"]).reset_index()
    return GroundInvestigation(
        depths=ReadingRange.of(sounded["peat_depth_m"]),
        depth_source="probes" if len(probes) else "elements",
        distribution=_distribution(sounded["peat_depth_m"].dropna().astype(float)),
        slopes=ReadingRange.of(rows["slope_deg"]),
        surveys=surveys,
        strength=strength,
        design_cu=site.settings.materials[site.settings.default_material].cu_kpa,
        vanes=vanes,
        pits=_pits(work),
        strata=site.tables.get("strata"),
        depths_from_logs=_logged(probes, site.tables.get("trial_pits")),
    )


def _logged(probes: pd.DataFrame, pits: pd.DataFrame | None) -> int:
    """The number of probes that are also logged holes."""
    if pits is None or probes.empty:
        return 0
    holes = set(zip(pits["file"], pits["pit"], strict=True))
    return sum(probe in holes for probe in zip(probes["file"], probes["id"], strict=True))


def _in_peat(vanes: pd.DataFrame) -> pd.DataFrame:
    """The vane readings in peat. One whose soil is not known is taken to be in peat."""
    return vanes[vanes["in_peat"].fillna(True).to_numpy(bool)]


def _distribution(depths: "pd.Series[float]") -> pd.DataFrame:
    """The count and share of the depths in each class of ``_DEPTH_EDGES``, up to the deepest class that has any."""
    classes = np.searchsorted(_DEPTH_EDGES, depths)
    count = np.bincount(classes)
    share = count / max(len(depths), 1)
    return pd.DataFrame(
        {
            "over": (np.nan, *_DEPTH_EDGES)[: len(count)],
            "up_to": _DEPTH_EDGES[: len(count)],
            "count": count,
            "share": share,
            "cumulative": share.cumsum(),
        }
    )


def _pits(work: Work) -> pd.DataFrame | None:
    """The holes, each with the depth to the base of its peat (m), the soil beneath, and whether its log is drawn."""
    pits, strata = work.site.tables.get("trial_pits"), work.site.tables.get("strata")
    if pits is None:
        return None
    if strata is None:
        return pits.assign(peat_base_m=np.nan, beneath="", drawn=False)
    strata = strata.sort_values(["top_m", "base_m"], kind="stable")
    is_peat = samples.is_peat(strata["material"])
    peat_base = strata[is_peat].groupby("pit")["base_m"].max()
    under = strata[~is_peat & (strata["top_m"] >= strata["pit"].map(peat_base))]
    logged = pits["pit"].isin(strata["pit"])
    pits = pits.assign(
        peat_base_m=pits["pit"].map(peat_base).astype(float).fillna(0).where(logged),
        beneath=pits["pit"].map(under.groupby("pit")["material"].first()).astype("str").fillna(""),
    )
    return pits.assign(drawn=pits["pit"].isin(_chosen(pits[logged], work)))


def _chosen(logged: pd.DataFrame, work: Work) -> list[str]:
    """The holes whose logs are drawn: the site's choice, or else those with the deepest peat."""
    wanted, names = work.site.settings.report.logs, logged["pit"].tolist()
    if wanted == "all":
        return names
    if wanted is None:
        if len(names) > DEFAULT_LOGS:
            message = f"Of {len(names)} logs, the {DEFAULT_LOGS} with the deepest peat are drawn."
            work.findings.note("logs-chosen", message, file="site.yml", remedy="Choose others with report.logs.")
        return logged.nlargest(DEFAULT_LOGS, "peat_base_m")["pit"].tolist()
    chosen = []
    for pattern in wanted:
        matches = [name for name in names if name == pattern or fnmatchcase(name.casefold(), pattern.casefold())]
        if not matches:
            message = f"No hole with strata matches '{pattern}'."
            work.findings.warning("logs-chosen", message, file="site.yml", column="report.logs", remedy="Check its id.")
        chosen += matches
    return chosen
