"""The demo people."""

from importlib.resources import as_file, files

from renming.service.catalogue import Catalogue
from renming.service.errors import RenmingError
from renming.service.exchange.importing import ImportOptions


def load_demo(catalogue: Catalogue) -> int:
    """Returns how many people were added: none to a catalogue that already holds some."""
    if catalogue.records.count():
        return 0
    job = catalogue.start_import("demo", ImportOptions(add_codes=True, on_duplicate="add"))
    demo = files("renming.config").joinpath("demo", "people.jsonl")
    with as_file(demo) as path, path.open("rb") as file:
        refused = [remark for remark in job.run(file) if remark.kind == "refused"]
    if refused:
        raise RenmingError(f"Line {refused[0].line} of the demo was refused. {refused[0].text}")
    return job.tally.added
