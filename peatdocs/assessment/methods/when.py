"""The tests of whether a method applies to a site. They look only at its inputs, so they import no method."""

from collections.abc import Callable

from peatdocs.inputs.settings.control import ControlKeys
from peatdocs.inputs.site import Site


def has(*tables: str) -> Callable[[Site], bool]:
    """A test of whether a site has any of these tables."""
    return lambda site: any(table in site.tables for table in tables)


def mapped(site: Site) -> bool:
    """Whether a site has terrain or GIS layers."""
    return site.terrain is not None or site.gis is not None


def controlled(site: Site) -> bool:
    """Whether a site has any setting or record of construction control."""
    keys = site.settings.model_fields_set & ControlKeys.model_fields.keys()
    return bool(keys) or has("deflections", "monitoring", "excavation_records", "permits", "rainfall")(site)


def has_study_area(site: Site) -> bool:
    """Whether a study area limits what is assessed."""
    return site.gis is not None and site.gis.study_area is not None


def has_layout(site: Site) -> bool:
    """Whether any of the works are typed or drawn."""
    return "infrastructure" in site.tables or bool(site.gis and (site.gis.roads or site.gis.footprints))


def may_float(site: Site) -> bool:
    """Whether floating roads are typed, or there is a design for those that are drawn."""
    return "floating_roads" in site.tables or bool(site.settings.floating_roads.design and has_layout(site))


def may_have_bunds(site: Site) -> bool:
    """Whether there are bunds, or spoil areas or works that could have one."""
    return has("bunds", "spoil")(site) or has_layout(site)


def may_have_sections(site: Site) -> bool:
    """Whether cross-sections are given, or there is anything from which one could be made."""
    cut = site.terrain or (site.gis and site.gis.sections)
    return bool(site.sections or cut or may_float(site) or "bunds" in site.tables)


def may_have_slides(site: Site) -> bool:
    """Whether run-out is switched on, and the site has terrain, outlines of sources, or mitigation for one."""
    settings = site.settings.runout
    return settings.enabled and bool(site.terrain or settings.mitigation or (site.gis and site.gis.sources))


def has_ground_between(site: Site) -> bool:
    """Whether anything may be judged on the depth between the probes."""
    return "probes" in site.tables and (mapped(site) or "infrastructure" in site.tables)
