"""Writes people out: everyone, those that a search finds, or those named by id."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import IO, get_args

from renming.config.settings import Settings
from renming.message import Message
from renming.record import RecordView
from renming.service.access import Identity, Permission
from renming.service.credits import Credits, credited
from renming.service.errors import InvalidError
from renming.service.exchange import marc, tables
from renming.service.exchange.geojson import write_geojson
from renming.service.exchange.gexf import TieSource, write_gexf
from renming.service.exchange.json_lines import write_json_lines
from renming.service.exchange.standing_ties import StandingTies
from renming.service.exchange.tie_exporting import TieSheet
from renming.service.exchange.xml_views import XmlViews
from renming.service.people import Records
from renming.service.records.person import Person
from renming.service.search.request import SearchRequest
from renming.service.search.service import Search
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.clauses import EVERYTHING

_TABLE_WRITERS = {"csv": tables.write_csv, "xlsx": tables.write_xlsx}
_MARC_WRITERS = {"marc": marc.write_iso2709, "marcxml": marc.write_marcxml}
FORMATS = ("jsonl", *_TABLE_WRITERS, *_MARC_WRITERS)
MARC_PROFILES = get_args(marc.Profile)
ONE_WAY_FORMATS = ("geojson", "gexf")  # they hold a part of each record, and cannot be imported

# The most people in a download. Making it takes the processor from readers.
MOST_FOR_THE_PUBLIC, MOST_FOR_STAFF = 20_000, 200_000
_TIES_A_PERSON = 10  # allowed on average
_BYTES_A_PERSON = 10_000  # allowed on average, keys included; several times a full record


@dataclass(frozen=True)
class ExportOptions:
    format: str = "jsonl"
    staff_fields: bool = False
    marc_profile: marc.Profile = "marc21"


_PUBLIC = ExportOptions()


class Exports:
    def __init__(
        self,
        settings: Settings,
        store: Store,
        records: Records,
        search: Search,
        staff_names: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self._institution, self._people = settings.institution_code, store.people
        self._records, self._search = records, search
        self._zone, self._codes, self._staff_names = settings.time_zone, Codes(store), staff_names
        self._credits, self._ties = Credits(store), StandingTies(store)

    def everyone(self, *, with_deleted: bool = False) -> Iterator[Person]:
        return self._people.matching(EVERYTHING) if with_deleted else self._people.all()

    def write(self, people: Iterable[Person], file: IO[bytes], options: ExportOptions) -> int:
        """Returns how many were written."""
        count, credits = 0, self._credits.recent()

        def counted() -> Iterator[Person]:
            nonlocal count
            for person in people:
                count += 1
                yield self._records.with_links_followed(person)

        def view(person: Person) -> RecordView:
            shown = person.staff_view() if options.staff_fields else person.public_view()
            return credited(shown, credits.of_person(person))

        if options.format in _MARC_WRITERS:
            _MARC_WRITERS[options.format](counted(), file, self.marc_options(options))
        elif options.format == "jsonl":
            write_json_lines(map(view, counted()), file)
        elif options.format == "geojson":
            write_geojson(map(view, counted()), file, credits.sources)
        elif options.format == "gexf":
            network = TieSource(self._ties, self._codes.current())
            write_gexf(map(view, counted()), file, credits.sources, network)
        else:
            _TABLE_WRITERS[options.format](map(view, counted()), file, self._zone, credits.sources)
        return count

    def marc_options(self, options: ExportOptions = _PUBLIC) -> marc.MarcOptions:
        sources = self._codes.current()["source"] if options.marc_profile != "marc21" else ()
        return marc.MarcOptions(
            self._institution,
            options.marc_profile,
            options.staff_fields,
            self._zone,
            {code.value: code.label for code in sources if code.label},
            self._staff_names() if options.staff_fields else {},
            self._credits.current().of_person,
        )

    def xml_views(self, address_of: Callable[[int], str]) -> XmlViews:
        """`address_of` gives the address of a person's page."""
        return XmlViews(self.marc_options(), address_of)

    def write_ties(self, people: Iterable[Person] | None, file: IO[bytes], format: str) -> int:
        """Writes the ties of these people, or with None everyone's. Returns how many."""
        sheet = TieSheet(self._ties, self._codes.current(), self._credits.recent())
        ties = self._ties.everyones() if people is None else self._ties.of(e.id for e in people)
        sheet.write(ties, file, format)
        return sheet.count

    def leaves_out_ties(self, format: str) -> bool:
        """Whether the catalogue has ties that an import of people in this format would lack."""
        return format in FORMATS and self._ties.exist_outside_records()

    def most_for(self, identity: Identity) -> int:
        return MOST_FOR_STAFF if identity.may(Permission.CATALOGUE) else MOST_FOR_THE_PUBLIC

    def download(
        self, identity: Identity, selection: SearchRequest, file: IO[bytes], options: ExportOptions
    ) -> None:
        if options.staff_fields:
            identity.require(Permission.CATALOGUE)
        has_ties = options.format == "gexf"
        self.write(self._within_limits(identity, selection, has_ties=has_ties), file, options)

    def download_ties(
        self, identity: Identity, selection: SearchRequest, file: IO[bytes], format: str
    ) -> None:
        self.write_ties(self._within_limits(identity, selection, has_ties=True), file, format)

    def _within_limits(
        self, identity: Identity, selection: SearchRequest, *, has_ties: bool
    ) -> Iterator[Person]:
        """The people whom a search finds, unless they are too much for a download."""
        selection = selection.made_by(identity)
        total, people = self._search.everyone(selection)
        if total > (most := self.most_for(identity)):
            too_many = Message(
                "A download holds {most} people at most, and this search finds {total}. Narrow it.",
                most=most,
                total=total,
            )
            raise InvalidError({"": too_many})
        if self._search.stored_bytes(selection) > most * _BYTES_A_PERSON:
            too_large = Message(
                "A download holds {most} MB of records at most, and this search finds more. "
                "Narrow it.",
                most=most * _BYTES_A_PERSON // 10**6,
            )
            raise InvalidError({"": too_large})
        if has_ties and self._search.tie_ends(selection) > most * _TIES_A_PERSON:
            too_tied = Message(
                "A download holds {most} ties at most, and these people have more. Narrow it.",
                most=most * _TIES_A_PERSON,
            )
            raise InvalidError({"": too_tied})
        return people
