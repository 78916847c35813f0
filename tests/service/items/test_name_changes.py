"""What an item's history says of the names that change with no cataloger's decision."""

from dataclasses import replace

from renming.service.items.name_changes import NameChange, NameEvent, between
from renming.service.records.item import Item, Link, Mention, NameRuling, TextSpan

NAME = Mention("200", "題名", "張學良")


def item(*found):
    return Item(1, "1001", "document", 1, {}, {}, (), (), found=found)


def test_a_name_is_found_linked_and_dropped():
    assert between(item(), item(NAME)) == [NameChange("張學良", NameEvent.WAITS)]
    linked = item(NAME.linked_to(2))
    assert between(item(NAME), linked) == [NameChange("張學良", NameEvent.LINKED, 2)]
    assert between(linked, item()) == [NameChange("張學良", NameEvent.DROPPED)]


def test_a_further_place_is_no_change():
    assert between(item(NAME), item(replace(NAME, spans=(TextSpan("200", 0, 0, 3),)))) == []


def test_a_decided_name_that_loses_its_place_was_not_undone():
    decided = NAME.decided(Link.NO_NAME, None, NameRuling.new())
    placed = replace(decided, spans=(TextSpan("200", 0, 0, 3),))
    assert between(item(placed), item()) == [NameChange("張學良", NameEvent.DROPPED)]
    assert between(item(decided), item()) == [NameChange("張學良", NameEvent.UNDONE)]
