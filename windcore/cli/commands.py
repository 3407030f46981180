"""The list of commands."""

from typing import Annotated

import typer

from windcore.analysis.warm_up import compile_kernels
from windcore.cli import fits, long_term, station, yields
from windcore.cli.report import report
from windcore.cli.resource_map import resource_map
from windcore.cli.serve import serve
from windcore.version import __version__

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    host: Annotated[
        str, typer.Option(help="The address to listen on.", envvar="STREAMLIT_SERVER_ADDRESS")
    ] = "127.0.0.1",
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: 8501.")] = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Wind resource analysis. With no command, opens the dashboard."""
    if version:
        print(__version__)
    elif context.invoked_subcommand is None:
        serve(host, port)


for command in (
    station.inspect,
    station.rose,
    fits.weibull,
    fits.direction,
    station.seasonal,
    long_term.mcp,
    yields.energy,
):
    app.command()(command)
app.command("map")(resource_map)
app.command()(report)


@app.command("compile")
def compile_command() -> None:
    """Compile the kernels now, so that the first start is quick."""
    compile_kernels()
