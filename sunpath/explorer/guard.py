"""Refuses requests that did not come from the explorer's own page.

Any web site can make a browser send requests to loopback, or point its own name at it. The
first shows in the Origin and Sec-Fetch-Site headers, and the second in the Host header.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    # The drawings are styled inline. Nothing may be loaded from elsewhere, or run inline.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = PlainTextResponse("The explorer answers only its own page.", 403)
        await (self._app if self._allows(scope) else refusal)(scope, receive, with_headers)

    def _allows(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        own = f"http://{host}"
        # A link from another site may open the page, and nothing else.
        opening = scope["path"] == "/" and headers.get("sec-fetch-dest") == "document"
        from_here = headers.get("sec-fetch-site", "none") in ("same-origin", "none")
        return host in self._hosts and headers.get("origin", own) == own and (from_here or opening)
