"""What every response tells the browser. A view that sets one of these keeps its own."""

from flask import Flask, Response

SAFE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    # A search is in the address, and is no business of the sites that a record links to.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


def init_app(app: Flask) -> None:
    app.after_request(_add_safe_headers)


def _add_safe_headers(response: Response) -> Response:
    own = set(response.headers.keys(lower=True))
    for name, value in SAFE_HEADERS.items():
        if name.lower() not in own:
            response.headers.add(name, value)
    return response
