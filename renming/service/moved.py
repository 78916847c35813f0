"""Keeps the imports of earlier releases working: an old name gives the module itself."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGE = "renming.service."
MOVED = {
    "codes.editing": "code_editing.service",
    "codes.service": "store.codes",
    "duplicates.candidate": "comparisons",
    "duplicates.dismissals": "duplicates.pairs",
    "duplicates.profile": "matching.profile",
    "exchange.importing": "exchange.imports.loading",
    "exchange.log": "exchange.imports.service",
    "exchange.marc.options": "exchange.marc.fields",
    "exchange.report": "exchange.imports.report",
    "exchange.uploads": "exchange.imports.uploads",
    "items.item": "records.item",
    "items.matching": "items.linking",
    "items.types": "records.item_types",
    "records.editing": "editing.service",
    "records.history": "editing.history",
    "records.service": "people",
    "store.namesakes": "matching.fetching",
}


class MovedModules(MetaPathFinder, Loader):
    def find_spec(self, fullname: str, *_: object) -> ModuleSpec | None:
        is_moved = fullname.startswith(_PACKAGE) and fullname.removeprefix(_PACKAGE) in MOVED
        return ModuleSpec(fullname, self) if is_moved else None

    def exec_module(self, module: ModuleType) -> None:
        # An import gives whatever stands under its name once this returns.
        new_name = _PACKAGE + MOVED[module.__name__.removeprefix(_PACKAGE)]
        sys.modules[module.__name__] = import_module(new_name)
