"""What readers are told of a start's steps."""

from renming.engine.progress import silent
from renming.serving.announcing import Announced


def test_readers_hear_of_each_whole_per_cent_and_of_no_folder():
    told = []
    progress = Announced(silent, told.append)
    with progress("Starting Elasticsearch"), progress("Reading /srv/private"):
        pass
    with progress("Upgrading the catalogue. It is first backed up to /srv/private/a.gz"):
        pass
    with progress("Rebuilding the staff index", 1000) as advance:
        for count in (5, 5, 5, 500, 600):  # more may be written while it is copied
            advance(count)
    assert [each for each in told if each.doing] == [
        (False, "Starting the search engine", None),
        (True, "Backing up the catalogue", None),
        *((True, "Rebuilding the smaller indices", percent) for percent in (0, 1, 51, 100)),
    ]
    assert told[-1] == (True, None, None)
