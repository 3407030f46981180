"""The `windcore` command: the dashboard, and thin callers of the same core for batch work."""

import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Bad input gives one line on stderr and exit status 2."""
    from typer import TyperException

    from windcore.cli.commands import app
    from windcore.errors import WindcoreError

    try:
        return app(args=arguments, prog_name="windcore", standalone_mode=False) or 0
    except WindcoreError as error:
        message = str(error)
    except TyperException as error:
        message = error.format_message()
    print("windcore: " + " ".join(message.split()), file=sys.stderr)
    return 2
