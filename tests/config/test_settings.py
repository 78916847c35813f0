import pytest

from renming.config.settings import SettingsError, load_settings


def test_a_variable_wins_over_the_file_in_the_home(tmp_path):
    (tmp_path / "renming.toml").write_text('index_prefix = "a"\nrequired_fields = ["dynasty"]')
    settings = load_settings({"RENMING_HOME": str(tmp_path), "RENMING_INDEX_PREFIX": "b"})
    assert (settings.index_prefix, settings.required_fields) == ("b", ("dynasty",))


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("RENMING_INDEX_PREFIX", "a*"),
        ("RENMING_ELASTICSEARCH_URL", "localhost:9200"),
        ("RENMING_TIME_ZONE", "Mars"),
        ("RENMING_REQUIRED_FIELDS", "surname,colour"),
    ],
)
def test_a_bad_value_names_its_variable(tmp_path, variable, value):
    with pytest.raises(SettingsError, match=variable):
        load_settings({"RENMING_HOME": str(tmp_path), variable: value})


@pytest.mark.parametrize("content", ["index_prefx = 'a'", "index_prefix = ", None])
def test_a_bad_file_is_named(tmp_path, content):
    path = tmp_path / "own.toml"
    if content:
        path.write_text(content)
    with pytest.raises(SettingsError, match=r"own\.toml"):
        load_settings({"RENMING_CONFIG": str(path)})


def test_secrets_stay_out_of_logs(tmp_path):
    variables = {"RENMING_HOME": str(tmp_path), "RENMING_ELASTICSEARCH_PASSWORD": "s3cret"}
    assert "s3cret" not in repr(load_settings(variables))
