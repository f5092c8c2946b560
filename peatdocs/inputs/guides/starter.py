"""The site that ``peatdocs new`` writes. Its tables, columns and optional keys come from the declarations."""

import csv
import io

from peatdocs.inputs.guides import reference
from peatdocs.inputs.schemes import Schemes
from peatdocs.inputs.schemes.register import RegisterScheme
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.tables import TABLES
from peatdocs.packaged import DATA

_TABLES = ("probes", "infrastructure", "risk", "vanes")
_OPTIONAL = ("project", "analysis")


def starter_files() -> dict[str, str]:
    """The text of each file, by its name within the site folder."""
    root = DATA / "starter"
    paths = sorted(path for path in root.rglob("*") if path.suffix in (".md", ".yml"))
    files = {path.relative_to(root).as_posix(): path.read_text(encoding="utf-8") for path in paths}
    files["site.yml"] += "\n".join(map(_commented_block, _OPTIONAL))
    files["README.md"] += "".join(f"\n{reference.table(TABLES[name])}\n" for name in _TABLES)
    return files | {f"{name}.csv": f"{TABLES[name].example}\n" for name in _TABLES} | {"risk.csv": _register()}


def _commented_block(name: str) -> str:
    """A block of ``site.yml``, commented out: each key that has a simple default, with its description."""
    lines = [f"# {name}:"]
    for key, field in type(Settings.model_fields[name].default).model_fields.items():
        if isinstance(field.default, str | int | float):
            setting = f"{key}: " + ('""' if field.default == "" else str(field.default))
            lines.append(f"#   {setting:<30}  # {field.description.replace('`', '')}")
    return "\n".join(lines) + "\n"


def _register() -> str:
    """A row for each factor that the engineer scores, for each element of the example."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(TABLES["risk"].example.partition("\n")[0].split(","))
    factors = Schemes({}, {}).get(RegisterScheme).factors
    for element in csv.DictReader(TABLES["infrastructure"].example.split("\n")):
        for number, factor in enumerate(factors[1:], start=2):
            writer.writerow([element["id"], number, 1, 1, f"Placeholder: {factor.name}", ""])
    return text.getvalue()
