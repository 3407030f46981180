"""Starting the dashboard."""

import os
import subprocess
import sys

from windcore.paths import APP_ROOT


def serve(host: str, port: int | None) -> None:
    """Become Streamlit's server. Its other options can be set by `STREAMLIT_*` variables."""
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "app.py")]
    command += [f"--server.address={host}", *[f"--server.port={port}"] * (port is not None)]
    if host in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks an outside service for this machine's public address.
        os.environ.setdefault("STREAMLIT_BROWSER_SERVER_ADDRESS", "localhost")
    if os.name == "nt":  # Windows cannot replace a running process.
        raise SystemExit(subprocess.call(command))
    os.execv(sys.executable, command)
