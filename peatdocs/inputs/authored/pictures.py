"""The site's photographs, and the pictures that its text and its cover use."""

from __future__ import annotations

import io
import warnings
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import HOUSE, SiteFolder
from peatdocs.inputs.wording import nearest

if TYPE_CHECKING:
    import pandas as pd

    from peatdocs.inputs.settings import Settings
    from peatdocs.inputs.yamlfile import YamlFile

PICTURE_LIMIT_MB = 1000
PICTURE_LIMIT_PIXELS = 120_000_000
PICTURE_FORMATS = {".jpg": "JPEG", ".jpeg": "JPEG", ".png": "PNG", ".tif": "TIFF", ".tiff": "TIFF", ".webp": "WEBP"}


@dataclass(frozen=True)
class Photo:
    """One picture and its caption."""

    file: str
    path: Path
    caption: str


def read_images(folder: SiteFolder, site_yml: YamlFile, settings: Settings, findings: Findings) -> dict[str, Path]:
    """Read ``images/``, the logo and the cover's picture. The site's file takes the place of the house style's."""
    files = {
        name.removeprefix(HOUSE).lower(): name
        for name in folder.with_house("images", suffixes=tuple(PICTURE_FORMATS), deep=True)
    }
    for key, name in (("logo", settings.report.logo), ("cover_image", settings.report.cover_image)):
        if name and (found := folder.find(name, shared=True)):
            files[name.lower()] = found
        elif name:
            place = site_yml.place("report", key, remedy="Add it, or remove the key.")
            message = f"There is no picture '{name}' in the site folder or its house style."
            findings.error("unreadable-file", message, **place)
    return {key: path for key, name in files.items() if (path := _decodable(folder, name, findings))}


def read_photos(folder: SiteFolder, captions: pd.DataFrame | None, findings: Findings) -> tuple[Photo, ...]:
    """Read ``photos/``: those with a row in ``photos.csv`` in its order, and then the rest by name."""
    files = {}
    for name in folder.list("photos", deep=True):
        suffix = PurePosixPath(name).suffix.lower()
        if suffix in PICTURE_FORMATS:
            files[name.removeprefix("photos/").casefold()] = name
        elif suffix not in (".db", ".ini"):
            findings.warning(
                "unused-photo", "This is not in the report.", file=name, remedy="Save it as a JPEG or PNG."
            )
    captioned = {}
    for row in [] if captions is None else captions.to_dict("records"):
        key = row["photo"].replace("\\", "/").casefold().removeprefix("photos/")
        if key in files:
            captioned[files[key]] = row["caption"]
        else:
            near = nearest(key, files)
            findings.error(
                "unreadable-file",
                f"There is no picture '{row['photo']}' in photos/.",
                file=row["file"],
                line=row["line"],
                column="photo",
                remedy=f"Did you mean {files[near]}?" if near else "Add the picture, or remove the row.",
            )
    for name in files.values():
        captioned.setdefault(name, PurePosixPath(name).stem.replace("_", " "))
    paths = {name: _decodable(folder, name, findings) for name in captioned}
    return tuple(Photo(name, path, captioned[name]) for name, path in paths.items() if path)


def _decodable(folder: SiteFolder, name: str, findings: Findings) -> Path | None:
    """The path of a picture, once it has been checked by decoding it. None after an error.

    Its bytes are not kept: ``SiteFolder.again`` gives them when they are needed.
    """
    from PIL import Image

    data = folder.read(name, limit_mb=PICTURE_LIMIT_MB)
    if data is None:
        return None
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=sorted(set(PICTURE_FORMATS.values()))) as image,
        ):
            if image.width * image.height > PICTURE_LIMIT_PIXELS:
                raise Image.DecompressionBombError
            image.draft("RGB", (64, 64))
            image.load()
    except Image.DecompressionBombError:
        message = f"The picture has more than {PICTURE_LIMIT_PIXELS // 10**6} million pixels."
        findings.error("too-large", message, file=name, remedy="Scale it down.")
    except (OSError, SyntaxError, ValueError):
        message = "This is not a whole JPEG, PNG, TIFF or WebP picture."
        findings.error("unreadable-file", message, file=name, remedy="Save it again as a JPEG or PNG.")
    else:
        return folder.path_of(name)
    return None
