import socket

import pytest

from renming.config.settings import SettingsError
from renming.engine import Node
from renming.service.errors import UnavailableError
from tests.support import add, names, search


@pytest.fixture
def cluster(demo):
    """The test node, reached as an institution's own cluster would be."""
    endpoint = Node(demo.settings).endpoint()
    return {
        "RENMING_ELASTICSEARCH_URL": endpoint.url,
        "RENMING_ELASTICSEARCH_USERNAME": endpoint.username,
        "RENMING_ELASTICSEARCH_PASSWORD": endpoint.password,
    }


def test_an_existing_cluster_is_used_and_no_node_is_started(new_catalogue, cluster, tmp_path):
    with new_catalogue(**cluster, RENMING_HOME=str(tmp_path)) as catalogue:
        add(catalogue, "王一")
        assert names(search(catalogue, "王一")) == ["王一"]
        assert not Node(catalogue.settings).status().running


@pytest.mark.parametrize(
    "wrong", ["RENMING_ELASTICSEARCH_PASSWORD", "RENMING_ELASTICSEARCH_API_KEY"]
)
def test_refused_credentials_name_the_settings(new_catalogue, cluster, wrong):
    with pytest.raises(UnavailableError, match=wrong), new_catalogue(**cluster | {wrong: "bm8="}):
        pass


def test_a_cluster_that_is_not_there_says_so(new_catalogue):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unused.getsockname()[1]}"
        with (
            pytest.raises(UnavailableError, match="cannot be reached"),
            new_catalogue(RENMING_ELASTICSEARCH_URL=url),
        ):
            pass


def test_a_missing_ca_file_is_named(new_catalogue, cluster, tmp_path):
    with (
        pytest.raises(SettingsError, match=r"ca\.pem"),
        new_catalogue(**cluster, RENMING_ELASTICSEARCH_CA_FILE=str(tmp_path / "ca.pem")),
    ):
        pass
