"""Parts with commas between, as the specifications write a citation, a degree and a post.

An empty part leaves no comma, so the parts that are there must be told by their look.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from renming.service.codes.tables import CodeTables
from renming.service.exchange.marc.fields import Labels

Parts = dict[str, str]
_COMMA = re.compile(r"\s*(?:，|,(?!\d{3}\b))\s*")
_WEB_ADDRESS = re.compile(r"https?://\S+$")
_LABELLED = {
    "number": re.compile(r"[檔档][號号][:： ]?(.+)"),
    "pages": re.compile(r"(?:[頁页]|pp?\.)[:： ]?(.+)|第?(.+)[頁页]"),
    "volume": re.compile(r"(.*[卷冊册輯辑期].*)"),
}
_PLACES = ("number", "volume", "pages")


class Listing(NamedTuple):
    labels: Labels
    read: Callable[[str], Parts]


def _in_order(*keys: str) -> Callable[[str], Parts]:
    def read(text: str) -> Parts:
        parts = zip(keys, _COMMA.split(text.strip(), maxsplit=len(keys) - 1), strict=False)
        return {key: part for key, part in parts if part}

    return read


def _citation(text: str) -> Parts:
    address = _WEB_ADDRESS.search(text)
    title, *rest = _COMMA.split(text[: address.start() if address else None].strip("，, 。"))
    found = {"title": title, "url": address[0] if address else ""}
    if "" in rest or len(rest) > 2:  # each part has its place
        for key, part in _in_order(*_PLACES)("，".join(rest)).items():
            found[key] = _labelled([part])[0].get(key, part)
    else:
        labelled, bare = _labelled(rest)
        open_places = [each for each in _usual_places(title, len(rest)) if each not in labelled]
        found |= labelled | dict(zip(open_places, bare, strict=False))
    return {key: part for key, part in found.items() if part}


def _labelled(parts: list[str]) -> tuple[Parts, list[str]]:
    """Those that say what they are, such as 頁35, and the others."""
    labelled, bare = Parts(), []
    for part in parts:
        for key, pattern in _LABELLED.items():
            if key not in labelled and (found := pattern.fullmatch(part)):
                labelled[key] = found[1] or found[2]
                break
        else:
            bare.append(part)
    return labelled, bare


def _usual_places(title: str, count: int) -> list[str]:
    """Those that its citation has, if it is a title of the specifications; else the last."""
    template = CodeTables.defaults().template(title) or ""
    places = [each for each in _PLACES if f"{{{each}}}" in template]
    return (places if len(places) >= count else list(_PLACES))[-count:]


REFERENCE = Listing(
    Labels(title="書目", number="檔號", volume="卷冊", pages="頁次", url="網址"), _citation
)
EDUCATION = Listing(
    Labels(degree="學歷", period="年號", remarks="備註"), _in_order("degree", "period", "remarks")
)
POST = Listing(Labels(title="經歷", tenure="任期"), _in_order("title", "tenure"))
