"""The node's own files go, from under a site that is running."""

import shutil
from dataclasses import replace

from renming.config.settings import load_settings
from renming.engine import Node, supervised
from renming.service.catalogue import open_catalogue
from renming.web import create_app
from tests.support import add, run


def test_the_loss_is_told_and_a_restore_ends_it(open_folder, request):
    settings = replace(load_settings(), home=open_folder / "losing", engine_heap="512m")
    request.addfinalizer(Node(settings).stop)  # the command may be the one to start it again
    with supervised(Node(settings)), open_catalogue(settings) as catalogue:
        add(catalogue, "王一")
        backup, site = settings.home / "all.gz", create_app(catalogue).test_client()
        catalogue.backups.take(backup)
        shutil.rmtree(settings.home / "engine" / "data")

        result = run(catalogue, "search", "王一")
        assert (result.exit_code, "renming restore" in result.stderr) == (1, True)
        assert "renming restore" in site.get("/health").json["message"]
        assert run(catalogue, "restore", backup).exit_code == 0
        assert site.get("/api/persons").json["total"] == 1
