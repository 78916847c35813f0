"""The manual cannot fall behind the settings and the commands."""

import re
from dataclasses import fields
from pathlib import Path

import click
import pytest

from renming.cli import main
from renming.config.settings import Settings
from tests.support import add, variables

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def commands(command=main, words=("renming",)):
    if isinstance(command, click.Group):
        for name, inner in command.commands.items():
            yield from commands(inner, (*words, name))
    else:
        yield " ".join(words), command


@pytest.mark.parametrize("setting", [setting.name for setting in fields(Settings)])
def test_every_setting_is_documented(setting):
    assert f"`RENMING_{setting.upper()}`" in text("docs/settings.md")


@pytest.mark.parametrize(("name", "command"), list(commands()))
def test_every_command_and_option_is_documented(name, command):
    page = text("docs/commands.md")
    options = [max(each.opts, key=len) for each in command.params if isinstance(each, click.Option)]
    assert [word for word in (name, *options) if word not in page] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in text("README.md")] == []


@pytest.mark.parametrize("page", [*PAGES, ROOT / "README.zh-Hant.md"], ids=lambda page: page.name)
def test_every_link_between_pages_leads_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_python_example_runs_and_every_service_is_listed(catalogue, monkeypatch):
    add(catalogue, "曾國藩")
    for name, value in variables(catalogue).items():
        monkeypatch.setenv(name, value)
    page = text("docs/python.md")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    assert catalogue.records.get(1).record["specialties"] == ["古文"]
    assert {name for name in vars(catalogue) if f"`{name}`" not in page} == {"settings", "store"}


def test_the_terms_of_every_credited_work_are_shipped():
    rows = re.findall(r"^\|[^|]*\| (.+?) \|", text("docs/credits.md"), re.MULTILINE)[2:]
    shipped = [each.stem for each in (ROOT / "licenses").iterdir()]
    assert rows
    assert [row for row in rows if not any(name in row for name in shipped)] == []
