"""A short way to write a record."""


def person(name, dynasty="", years="", place="", *, posts="", works="", about="", ids="", **called):
    """Lists are parted by spaces, and the other keywords are types of name: 字="子瞻 和仲"."""
    born, _, died = years.partition(" ")
    given = {
        "dynasty": dynasty,
        "birth": born and {"western": born},
        "death": died and {"western": died},
        "native_place": place and {"original": place},
        "positions": [{"title": each} for each in posts.split()],
        "works": [{"title": each} for each in works.split()],
        "biographies": about and [{"content": about}],
        "identifiers": [
            dict(zip(("scheme", "value"), each.split(":"), strict=True)) for each in ids.split()
        ],
        "alternate_names": [
            {"type": kind, "name": each} for kind in called for each in called[kind].split()
        ],
    }
    return {"name": name} | {field: value for field, value in given.items() if value}
