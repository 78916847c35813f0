import socket
import ssl

import pytest
import trustme

from renming.config.settings import SettingsError
from renming.engine import Node
from renming.service.errors import UnavailableError
from tests.relay import relaying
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


@pytest.fixture
def behind_tls(cluster, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with relaying(cluster["RENMING_ELASTICSEARCH_URL"], tls) as relay:
        yield relay, cluster | {"RENMING_ELASTICSEARCH_URL": relay.url}


def test_a_cluster_is_trusted_by_its_ca_file_and_not_without(new_catalogue, behind_tls, tmp_path):
    _, variables = behind_tls
    with pytest.raises(UnavailableError, match="CA_FILE"), new_catalogue(**variables):
        pass
    with new_catalogue(**variables, RENMING_ELASTICSEARCH_CA_FILE=str(tmp_path / "ca.pem")) as own:
        assert own.records.count() == 0


def test_an_api_key_is_sent_in_place_of_the_password(new_catalogue, cluster):
    """The private node's build has no API keys, so it can only refuse one."""
    with relaying(cluster["RENMING_ELASTICSEARCH_URL"]) as relay:
        keyed = {"RENMING_ELASTICSEARCH_URL": relay.url, "RENMING_ELASTICSEARCH_API_KEY": "a2V5"}
        with pytest.raises(UnavailableError), new_catalogue(**cluster | keyed):
            pass
    assert b"ApiKey a2V5" in relay.requests
    assert b"Basic" not in relay.requests
