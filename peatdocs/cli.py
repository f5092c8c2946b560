"""The ``peatdocs`` command: its arguments and exit codes."""

import gc
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

from peatdocs import api, terminal
from peatdocs.errors import OutputError, UsageError
from peatdocs.findings import InputError
from peatdocs.garbage import collect_seldom
from peatdocs.publish.outputs import Output
from peatdocs.version import __version__

app = typer.Typer(
    help="Turn a folder of site data into a wind farm's peat stability report.",
    epilog="Exit 0: done, perhaps with warnings. Exit 1: errors, a warning under --strict, or a missing output."
    " Exit 2: wrong usage.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Site = Annotated[Path, typer.Argument(metavar="SITE", help="The folder that holds site.yml.", readable=False)]
Strict = Annotated[bool, typer.Option("--strict", help="Fail on any warning that site.yml has not accepted.")]
Every = Annotated[bool, typer.Option("--all", help="List every finding, instead of grouping like ones.")]


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"peatdocs {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", help="Show the version and exit.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


@app.command()
def new(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")]) -> None:
    """Write a commented starter site that builds."""
    with _running():
        path = api.new(folder)
    terminal.show_starter(path)


@app.command()
def check(site: Site, strict: Strict = False, every: Every = False) -> None:
    """Read, calculate and list the findings. Writes nothing."""
    with _running(every=every):
        summary = api.check(site, strict=strict)
    terminal.show(summary, every=every)


@app.command()
def build(
    site: Site,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to build, instead of build/<SITE's name>.", readable=False)
    ] = None,
    only: Annotated[Output | None, typer.Option(help="Write just this output, and results/.")] = None,
    strict: Strict = False,
    every: Every = False,
) -> None:
    """Write the website, the PDF, the office files and the results."""
    with _running(every=every):
        built = api.build(site, out=out, only=only, strict=strict)
    terminal.show(built, every=every)


@app.command()
def compare(
    sites: Annotated[
        list[Path],
        typer.Argument(metavar="SITE SITE [SITE ...]", help="A site folder for each layout.", readable=False),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write, instead of build/comparison.", readable=False)
    ] = None,
    every: Every = False,
) -> None:
    """Set layouts side by side, as a page, a PDF and a table."""
    with _running(every=every):
        comparison = api.compare(sites, out=out)
    terminal.show_comparison(comparison)


@app.command()
def serve(
    site: Site,
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1. 0 is any free one.")] = 8000,
) -> None:
    """Preview the website, and rebuild it when an input changes."""
    with _running():
        preview = api.serve(site, port=port, on_build=terminal.show)
    with preview, suppress(KeyboardInterrupt):
        terminal.say(f"\nThe preview is at {preview.url} and follows your changes. Press Ctrl+C to stop.")
        preview.wait()


@app.command()
def scores(
    site: Site,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A new file to write, instead of printing.")] = None,
    each: Annotated[bool, typer.Option("--each", help="Give each element its own rows, and not one for all.")] = False,
) -> None:
    """Write a risk.csv with a blank row for each factor that is still to be scored."""
    with _running():
        text = api.scores(site, each=each, out=out)
    terminal.say(f"Wrote {out}. Fill it in, and keep it as the site's risk.csv." if out else text.rstrip())


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier build.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later build.")],
) -> None:
    """Say what changed between two builds."""
    with _running():
        changes = api.diff(old, new)
    terminal.say(str(changes).rstrip())


@contextmanager
def _running(*, every: bool = False) -> Iterator[None]:
    """Show progress, and end an expected failure with its message and its exit code."""
    try:
        with terminal.progress():
            yield
    except (InputError, OutputError, UsageError) as failure:
        terminal.show(failure, every=every)
        raise typer.Exit(2 if isinstance(failure, UsageError) else 1) from None


def main() -> None:
    """Run the command."""
    # The arrays are too small to gain from threads, which stall badly on a busy machine.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Pydantic would search every installed package for plugins, and none is wanted.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    collect_seldom()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Tidy up, as after Ctrl+C.
    terminal.accept_any_text()
    try:
        app(prog_name="peatdocs")
    finally:
        gc.freeze()  # Spares the interpreter from collecting them all on its way out.
