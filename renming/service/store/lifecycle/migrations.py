"""The formats of what is stored, and the steps from each to the next.

A step takes one document of the format before and returns it in its own. The same steps serve live
indices and backups. A released step is never changed, and so uses nothing from the rest of renming.
"""

from collections.abc import Callable
from typing import Any

from renming.service.errors import IncompatibleError

Source = dict[str, Any]
Step = Callable[[str, str, Source], Source]  # takes the index's name, the id and the document


def _note_batch_revisions(index: str, id: str, source: Source) -> Source:
    """Format 1 says which import made a revision only in the history, which can be purged."""
    if index == "state" and id.startswith("import:"):
        return source | {"may_be_purged": True}
    if index != "people":
        return source
    made = [
        {"batch": f"import:{update['other']}", "revision": update["revision"]}
        for update in source.get("updates", ())
        if update["action"] == "enriched"
    ]
    return source | {"batch_revisions": made}


STEPS: dict[int, Step] = {2: _note_batch_revisions}  # by the format that each leads to

# The version of the stored data. A change to the derived search fields needs no new one.
FORMAT_VERSION = max(STEPS)


def migrated(index: str, id: str, source: Source, format: int) -> Source:
    for later in range(format + 1, FORMAT_VERSION + 1):
        source = STEPS[later](index, id, source)
    return source


def refuse_newer(format: int) -> None:
    if format > FORMAT_VERSION:
        raise IncompatibleError(
            f"This data is in format {format}, from a newer renming; this one reads up to format "
            f"{FORMAT_VERSION}. Nothing was changed. Upgrade renming."
        )
