"""The model of ``site.yml``. Each method keeps its own keys in a module beside this one."""

import re
from typing import Literal

from pydantic import Field

from peatdocs.inputs.settings.analysis import AnalysisSettings, Material, VaneSummary
from peatdocs.inputs.settings.audit import AuditKeys
from peatdocs.inputs.settings.control import ControlKeys
from peatdocs.inputs.settings.desk_study import DeskStudyKeys
from peatdocs.inputs.settings.document import Project, ReportSettings, Revision, Submission
from peatdocs.inputs.settings.earthworks import EarthworksKeys
from peatdocs.inputs.settings.peat_plan import PeatPlanKeys
from peatdocs.inputs.settings.reading import ReadingKeys
from peatdocs.inputs.settings.realignment import RealignmentKeys
from peatdocs.inputs.settings.runout import RunoutKeys
from peatdocs.inputs.settings.sections import SectionsKeys
from peatdocs.inputs.settings.terrain import TerrainKeys
from peatdocs.inputs.settings.uncertainty import UncertaintyKeys
from peatdocs.inputs.settings.works import WorksKeys


class Settings(
    PeatPlanKeys,
    RealignmentKeys,
    RunoutKeys,
    UncertaintyKeys,
    DeskStudyKeys,
    AuditKeys,
    ControlKeys,
    TerrainKeys,
    SectionsKeys,
    EarthworksKeys,
    WorksKeys,
    ReadingKeys,
):
    """Everything in ``site.yml``."""

    format: Literal[1] = Field(description="The version of this folder's format.")
    title: str = Field(min_length=1, max_length=200, description="The development's name.")
    crs: str | None = Field(None, description="The site's projected grid, such as `EPSG:2157`. Coordinates need it.")
    materials: dict[str, Material] = Field(min_length=1, description="The soils. The first serves rows that name none.")
    analysis: AnalysisSettings = AnalysisSettings()
    vane_summary: VaneSummary | None = None
    project: Project = Project()
    revisions: list[Revision] = Field([], description="The report's issues, oldest first.")
    report: ReportSettings = ReportSettings()
    submission: Submission = Submission()
    house_style: str = Field("", description="A folder that a firm's sites share, relative to this one.")

    @property
    def default_material(self) -> str:
        """The name of the material for rows that name none."""
        return next(iter(self.materials))

    def is_peat(self, material: str) -> bool:
        """Whether the report may call this material peat."""
        stated = self.materials[material].peat
        if stated is not None:
            return stated
        return re.search(r"(?<![a-z])(peat|catotelm|acrotelm)(?![a-z])", material.lower()) is not None
