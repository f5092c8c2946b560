"""Bands, scores, matrices and standard controls, as data that a site or its house style may replace.

A scheme is ``data/schemes/NAME.yml`` and a module ``NAME.py`` here whose ``SCHEME`` is its model.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import PurePosixPath
from typing import TypeVar, cast

from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.schemes.base import Scheme
from peatdocs.inputs.wording import nearest
from peatdocs.inputs.yamlfile import load_yaml
from peatdocs.packaged import DATA

S = TypeVar("S", bound=Scheme)


@dataclass(frozen=True)
class Schemes:
    """The schemes in force on a site."""

    replaced: Mapping[str, Scheme]
    files: Mapping[str, str]
    """The file that each replaced scheme came from."""

    def get(self, model: type[S]) -> S:
        """The site's scheme of this kind, or else the built-in one."""
        return cast(S, self.replaced.get(model.name) or _built_in(model.name))

    def refused(self, model: type[Scheme]) -> bool:
        """Whether the site's file for this scheme has errors, so that nothing should be checked against it yet."""
        return model.name in self.files and model.name not in self.replaced


def scheme_names() -> list[str]:
    """The schemes that can be replaced."""
    return sorted(path.stem for path in (DATA / "schemes").glob("*.yml"))


def read_schemes(folder: SiteFolder, findings: Findings) -> Schemes:
    """Read ``schemes/`` in the house style and then in the site, whose file wins."""
    files = {
        PurePosixPath(file).stem.lower(): file for file in folder.with_house("schemes", suffixes=(".yml", ".yaml"))
    }
    replaced = {}
    for name, file in files.items():
        if name not in scheme_names():
            near = nearest(name, scheme_names(), cutoff=0)
            remedy = f"Did you mean {near}.yml? The schemes are {', '.join(scheme_names())}."
            findings.error("unknown-scheme", f"There is no scheme called '{name}'.", file=file, remedy=remedy)
        elif (loaded := load_yaml(folder, file, findings)) and (scheme := loaded.validate(_model(name), findings)):
            replaced[name] = scheme
    return Schemes(replaced, files)


def _model(name: str) -> type[Scheme]:
    return cast(type[Scheme], import_module(f"{__name__}.{name}").SCHEME)


@cache
def _built_in(name: str) -> Scheme:
    return _model(name).model_validate({})
