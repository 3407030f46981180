"""What the `windcore` command adds to Streamlit's own server."""

import webbrowser

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from windcore.ui import downloads
from windcore.ui.first_visit import EarlyPlotly, Scripts


class PrivateDownloads:
    """Middleware that gives a download only to the signed-in visitor who asked for it."""

    def __init__(self, app: ASGIApp):
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or "/media/" not in scope["path"]:
            await self._app(scope, receive, send)
            return
        refused = False

        async def send_if_allowed(message: Message) -> None:
            nonlocal refused
            if message["type"] == "http.response.start":
                kind = Headers(raw=message["headers"]).get("content-type", "")
                refused = not downloads.may_fetch(kind, HTTPConnection(scope).cookies)
            if not refused:
                await send(message)

        await self._app(scope, receive, send_if_allowed)
        if refused:
            words = "This download belongs to another session. Sign in, and download it again."
            await PlainTextResponse(words, 403)(scope, receive, send)


MIDDLEWARE = [Middleware(Scripts), Middleware(EarlyPlotly), Middleware(PrivateDownloads)]


def open_browser() -> None:
    """Show the dashboard, unless the server is headless. Streamlit leaves this to its caller."""
    if st.get_option("server.headless"):
        return
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = st.get_option("server.address")
    if host in (None, "0.0.0.0", "::", "::1"):
        host = "localhost"
    path = st.get_option("server.baseUrlPath").strip("/")
    webbrowser.open(f"{scheme}://{host}:{st.get_option('server.port')}/{path}")
