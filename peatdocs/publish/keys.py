"""The cache key for a site's data, so that drawings, maps and GIS files outlast an edit to the text."""

from peatdocs.inputs.files.fingerprint import hashed
from peatdocs.inputs.site import Site


def of_data(site: Site) -> str:
    """A hash of all in a site that a result or a drawing can depend on, which is all but its text and templates.

    The files that were read are not enough. One that could not be read, such as a drawing of new tracks, has no hash
    and yet changes the results. It shows in the findings, in the layout's files, or in whether the site is mapped.
    """
    # Text is known by having been read as text, and not by its folder: site.yml may name a logo or a table in text/.
    texts = {each.file for each in (*site.prose.values(), *site.templates.values())}
    files = {name: digest for name, digest in site.digests.items() if name not in texts}
    findings = [repr(found) for found in site.findings if found.file not in texts]
    return hashed([files, findings, site.layout_files, site.gis is None, site.terrain is None])
