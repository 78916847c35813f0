"""Where a node listens, and whether it answers there."""

import base64
import json
import urllib.request
from dataclasses import dataclass, field
from http.client import HTTPException
from typing import Any
from urllib.parse import urlsplit


@dataclass(frozen=True)
class Endpoint:
    url: str
    username: str
    password: str = field(repr=False)

    @property
    def port(self) -> int | None:
        return urlsplit(self.url).port


def cluster_health(endpoint: Endpoint) -> dict[str, Any] | None:
    """The node's health report, or None when it gives none."""
    secret = base64.b64encode(f"{endpoint.username}:{endpoint.password}".encode()).decode()
    request = urllib.request.Request(f"{endpoint.url}/_cluster/health?master_timeout=1s")
    request.add_unredirected_header("Authorization", f"Basic {secret}")
    # A proxy named in the environment cannot reach our loopback, and must not see the password.
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.HTTPHandler())
    try:
        with opener.open(request, timeout=5) as response:
            return dict(json.load(response)) if response.status == 200 else None
    except (OSError, HTTPException, ValueError):
        return None
