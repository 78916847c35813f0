from importlib import import_module

import pytest

from renming.service.moved import MOVED


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_name_gives_the_module_itself(old, new):
    module = import_module(f"renming.service.{old}")
    package, _, name = f"renming.service.{old}".rpartition(".")
    assert module is import_module(f"renming.service.{new}")
    assert module is getattr(import_module(package), name)
    assert module.__name__ == module.__spec__.name == f"renming.service.{new}"
