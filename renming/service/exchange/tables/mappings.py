"""A mapping written out: as options of the command, or as a JSON file to be used again."""

import json
import re
import shlex
from collections.abc import Mapping, Sequence

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import Layout

LARGEST = 2**20  # bytes
_SAFE_IN_A_SHELL = r"[\w=.:-]+"


def map_option(header: str, field: str) -> str:
    return map_options({header: field})


def map_options(mapping: Mapping[str, str]) -> str:
    """Options that are ready to paste into a shell."""
    pairs = (f"{header}={field}" for header, field in mapping.items())
    quoted = (each if re.fullmatch(_SAFE_IN_A_SHELL, each) else shlex.quote(each) for each in pairs)
    return " ".join(f"--map {each}" for each in quoted)


def from_pairs(pairs: Sequence[str]) -> dict[str, str]:
    """The mapping that each HEADER=FIELD adds to. Raises ValueError at one with no field."""
    if lacking := [pair for pair in pairs if "=" not in pair]:
        raise ValueError(f"write it as HEADER=FIELD, not {lacking[0]}")
    return dict(pair.rpartition("=")[::2] for pair in pairs)


def written(layout: Layout) -> bytes:
    """A column that is in doubt is left out, so that it is asked about again."""
    mapping = {each.name: each.field for each in layout.explained if not each.is_doubted}
    mapping |= layout.link_mapping
    return json.dumps(mapping, ensure_ascii=False, indent=2).encode(errors="replace") + b"\n"


def read(content: bytes) -> dict[str, str]:
    try:
        mapping = json.loads(content) if len(content) <= LARGEST else None
    except (ValueError, RecursionError):
        mapping = None
    if not (isinstance(mapping, dict) and all(isinstance(v, str) for v in mapping.values())):
        raise UnreadableFileError(
            Message("This is not a saved mapping: a JSON object that gives each header a field.")
        )
    return mapping
