"""Middleware that gets Streamlit's scripts running sooner in a browser that does not have them."""

from pathlib import Path

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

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


def _loading(is_overview: bool) -> bytes:
    """Markup that fetches a page's scripts at once, and runs them once the page is asked for.

    Running Plotly holds up all else in the browser. The overview has no need of it, so there it
    waits until the page is drawn.
    """
    early = _addresses(*_ELEMENTS) if is_overview else _addresses(*_ELEMENTS, _PLOTLY)
    parts = [f'<link rel="modulepreload" href="{address}">' for address in early]
    parts.append(_RUN_WHEN.format(sign=_CONNECTED, addresses=early))
    if is_overview:
        parts.append(_RUN_WHEN.format(sign=_DRAWN, addresses=_addresses(_PLOTLY)))
    return "".join(parts).encode()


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


class EarlyPlotly:
    """Middleware that has a browser load Plotly while it has nothing else to do.

    Left alone, it would do so only when it meets a chart, which then appears over a second later.
    """

    def __init__(self, app: ASGIApp):
        self._app = app
        self._on_the_overview, self._elsewhere = _loading(True), _loading(False)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        may_be_the_page = scope.get("method") == "GET" and "/media/" not in scope["path"]
        if not (may_be_the_page and "text/html" in Headers(scope=scope).get("accept", "")):
            await self._app(scope, receive, send)
            return
        del MutableHeaders(scope=scope)["accept-encoding"]  # Nothing can be added to packed text.
        is_overview = scope["path"].strip("/") == st.get_option("server.baseUrlPath").strip("/")
        addition = self._on_the_overview if is_overview else self._elsewhere
        is_the_page = False

        async def send_with_addition(message: Message) -> None:
            nonlocal is_the_page
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                is_html = headers.get("content-type", "").startswith("text/html")
                is_the_page = is_html and message["status"] == 200 and "content-length" in headers
                if is_the_page:
                    length = int(headers["content-length"]) + len(addition)
                    headers["content-length"] = str(length)
            elif is_the_page and not message.get("more_body"):
                message["body"] = message.get("body", b"") + addition
            await send(message)

        await self._app(scope, receive, send_with_addition)
