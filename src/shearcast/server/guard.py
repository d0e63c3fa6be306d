"""What the server refuses before a route sees it: another site's requests, and too large a body."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOSTS = ("127.0.0.1", "localhost")
MOST_UPLOAD, MOST_FORM = 50_000_000, 100_000
"""In bytes: of a table, and of any other request."""
SAFETY = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _too_large(most: int) -> HTTPException:
    return HTTPException(413, f"the request is over {most:,} bytes; for a larger table, use the command line")


def _refusal(headers: Headers, most: int) -> HTTPException | None:
    host, length = headers.get("host", ""), headers.get("content-length", "0")
    name, _, port = host.partition(":")
    if name not in HOSTS or not (port or "0").isdecimal():
        return HTTPException(403, f"this server answers only as {' or '.join(HOSTS)}")
    # A picture or a frame on another site sends no Origin.
    embedded = headers.get("sec-fetch-site") == "cross-site" and headers.get("sec-fetch-dest") != "document"
    if embedded or headers.get("origin", f"http://{host}") != f"http://{host}":
        return HTTPException(403, "this server answers only its own page")
    return _too_large(most) if not length.isdecimal() or int(length) > most else None


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        most, received = MOST_UPLOAD if scope["path"].startswith("/api/table/") else MOST_FORM, 0

        async def counted() -> Message:
            """For a body that does not state its length."""
            nonlocal received
            message = await receive()
            if (received := received + len(message.get("body", b""))) > most:
                raise _too_large(most)
            return message

        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(SAFETY)
            await send(message)

        if refusal := _refusal(Headers(scope=scope), most):
            return await JSONResponse({"detail": refusal.detail}, refusal.status_code)(scope, receive, marked)
        return await self.app(scope, counted, marked)
