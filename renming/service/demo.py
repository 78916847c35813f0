"""The demo people, and a few made-up items that name them."""

from importlib.resources import as_file, files

from renming.service.access import DEMO
from renming.service.catalogue import Catalogue
from renming.service.errors import RenmingError
from renming.service.exchange.imports.loading import ImportOptions
from renming.service.records.item import Collection

_COLLECTIONS = (
    ("9001", "document", "虛構範例文書 (made up)"),
    ("9002", "map", "虛構範例地圖 (made up)"),
)


def load_demo(catalogue: Catalogue) -> int:
    """Returns how many people were added: none to a catalogue that already holds some."""
    if catalogue.records.count() or catalogue.store.items.collections():
        return 0
    job = catalogue.imports.start(DEMO, "demo", ImportOptions(add_codes=True, on_duplicate="add"))
    demo = files("renming.config").joinpath("demo", "people.jsonl")
    with as_file(demo) as path, path.open("rb") as file:
        refused = [
            remark for remark in catalogue.imports.run(job, file) if remark.kind == "refused"
        ]
    if refused:
        raise RenmingError(f"Line {refused[0].line} of the demo was refused. {refused[0].text}")
    for key, kind, name in _COLLECTIONS:
        with as_file(files("renming.config").joinpath("demo", "items", f"{kind}.csv")) as path:
            catalogue.collections.load(DEMO, path, Collection(key, name, kind, []), lambda _: None)
    return job.tally.added
