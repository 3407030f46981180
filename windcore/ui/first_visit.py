"""Getting Streamlit's scripts running sooner in a browser that does not have them."""

from pathlib import Path

import streamlit as st
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

_ADDRESS = "/static/js/"
_FOLDER = Path(st.__file__).parent / "static" / "static" / "js"
# A script's name holds a digest of it, so a browser may keep it for good.
_KEEP = {"cache-control": "public, immutable, max-age=31536000"}
# What most pages begin with. Streamlit would fetch each only once it is to be drawn.
_ELEMENTS = ("Metric", "Button", "PageLink", "Html", "BidiComponent")
_PLOTLY = "PlotlyChart"
_CONNECTED = "[data-test-connection-state=CONNECTED]"
_DRAWN = "[data-test-script-state=notRunning] h1"
_RUN_WHEN = """<script type="module">
while (!document.querySelector("{sign}")) await new Promise((resume) => setTimeout(resume, 50));
for (const address of {addresses}) import(address);
</script>"""


def _addresses(*elements: str) -> list[str]:
    scripts = (script for element in elements for script in _FOLDER.glob(f"{element}.*.js"))
    return [f".{_ADDRESS}{script.name}" for script in scripts]


def loading(is_overview: bool) -> str:
    """Markup that fetches a page's scripts at once, and runs them once the page is asked for.

    Left alone, a browser would load Plotly only when it meets a chart, which then appears over a
    second later. But running Plotly holds up all else, and the overview has no need of it, so there
    it waits until the page is drawn.
    """
    early = _addresses(*_ELEMENTS) if is_overview else _addresses(*_ELEMENTS, _PLOTLY)
    parts = [f'<link rel="modulepreload" href="{address}">' for address in early]
    parts.append(_RUN_WHEN.format(sign=_CONNECTED, addresses=early))
    if is_overview:
        parts.append(_RUN_WHEN.format(sign=_DRAWN, addresses=_addresses(_PLOTLY)))
    return "".join(parts)


class Scripts:
    """Middleware that sends each of Streamlit's scripts in one step.

    Streamlit's own route passes each between threads several times, and a first visit asks for
    sixty of them while the server is busy loading its libraries. That cost the first rose a quarter
    of a second.
    """

    def __init__(self, app: ASGIApp):
        self._app = app
        self._files = {path.name: path for path in _FOLDER.glob("*.js")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        _, found, name = scope.get("path", "").rpartition(_ADDRESS)
        app = self._app
        if scope.get("method") == "GET" and found and name in self._files:
            app = Response(self._files[name].read_bytes(), 200, _KEEP, "text/javascript")
        await app(scope, receive, send)
