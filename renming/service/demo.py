"""The demo people."""

from dataclasses import replace
from importlib.resources import as_file, files

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.errors import RenmingError
from renming.service.exchange.importing import ImportOptions

_DEMO = replace(OPERATOR, login="(demo)")


def load_demo(catalogue: Catalogue) -> int:
    """Returns how many people were added: none to a catalogue that already holds some."""
    if catalogue.records.count():
        return 0
    job = catalogue.imports.start(_DEMO, "demo", ImportOptions(add_codes=True, on_duplicate="add"))
    demo = files("renming.config").joinpath("demo", "people.jsonl")
    with as_file(demo) as path, path.open("rb") as file:
        refused = [
            remark for remark in catalogue.imports.run(job, file) if remark.kind == "refused"
        ]
    if refused:
        raise RenmingError(f"Line {refused[0].line} of the demo was refused. {refused[0].text}")
    return job.tally.added
