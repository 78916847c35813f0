"""All that a release offers to programs, as data: a later release must offer as much."""

import dataclasses
import enum
import importlib
import inspect
import pkgutil
import typing

import click

import renming
from renming.cli import main
from renming.config.settings import Settings, load_settings
from renming.service import errors
from renming.service.catalogue import open_catalogue
from renming.web import create_app


def describe(catalogue):
    return {
        "commands": dict(commands(main, "renming")),
        "settings": [each.name for each in dataclasses.fields(Settings)],
        "routes": routes(catalogue),
        "services": {name: _path(type(each)) for name, each in services(catalogue)},
        "python": {name: shape(each) for name, each in sorted(_offered(catalogue).items())},
    }


def commands(command, name):
    yield name, sorted(word for each in command.params for word in each.opts if word[0] == "-")
    if isinstance(command, click.Group):
        for word, inner in command.commands.items():
            yield from commands(inner, f"{name} {word}")


def routes(catalogue):
    rules = create_app(catalogue).url_map.iter_rules()
    return sorted(f"{method} {rule}" for rule in rules for method in rule.methods - {"OPTIONS"})


def services(owner, path="catalogue"):
    """Each by the way that a program reaches it. The store is no service."""
    for name, each in vars(owner).items():
        if _is_ours(type(each)) and name[0] != "_" and name not in ("settings", "store"):
            yield f"{path}.{name}", each
            yield from services(each, f"{path}.{name}")


def shape(thing):
    """A function's parameters, or a class's members with theirs."""
    if inspect.isfunction(thing) or inspect.ismethod(thing):
        return [
            {"name": each.name, "kind": each.kind.name, "optional": each.default is not each.empty}
            for each in inspect.signature(thing).parameters.values()
        ]
    if not inspect.isclass(thing):
        return None
    if issubclass(thing, enum.Enum):
        return dict.fromkeys(thing.__members__)
    members = dict.fromkeys(inspect.get_annotations(thing))
    members |= {name: shape(getattr(thing, name)) for name in _own_names(thing)}
    if dataclasses.is_dataclass(thing):
        members["__init__"] = shape(thing.__init__)
    return members


def named(path):
    module, _, name = path.partition(":")
    return getattr(importlib.import_module(module), name)


def _offered(catalogue):
    raised = [each for each in vars(errors).values() if inspect.isclass(each) and _is_ours(each)]
    waiting = [load_settings, *raised, *(type(each) for _, each in services(catalogue))]
    found = {_path(each): each for each in (open_catalogue, *waiting)}
    for module in pkgutil.walk_packages(renming.__path__, "renming."):
        if module.ispkg:
            listed = getattr(importlib.import_module(module.name), "__all__", ())
            found |= {f"{module.name}:{name}": named(f"{module.name}:{name}") for name in listed}
    while waiting:
        for each in _types_in(waiting.pop()):
            if _path(each) not in found:
                found[_path(each)] = each
                waiting.append(each)
    return found


def _types_in(thing):
    """Our types that it takes, returns or holds."""
    parts = [thing]
    if inspect.isclass(thing):
        parts += filter(inspect.isfunction, (getattr(thing, name) for name in _own_names(thing)))
    hints = [hint for part in parts for hint in typing.get_type_hints(part).values()]
    while hints:
        hint = hints.pop()
        hints += hint if isinstance(hint, list) else typing.get_args(hint)
        if inspect.isclass(hint) and _is_ours(hint) and ".store" not in hint.__module__:
            yield hint


def _own_names(kind):
    ours = filter(_is_ours, kind.__mro__)
    return sorted({name for each in ours for name in vars(each) if name[0] != "_"})


def _is_ours(kind):
    return kind.__module__.startswith("renming.")


def _path(thing):
    return f"{thing.__module__}:{thing.__name__}"
