import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from renming.cli.engine import console_progress, engine


@pytest.mark.parametrize("command", ["status", "stop"])
def test_a_new_home_has_no_node(tmp_path, command):
    result = CliRunner().invoke(engine, [command, "--json"], env={"RENMING_HOME": str(tmp_path)})
    assert result.exit_code == 0
    assert json.loads(result.stdout) == {"running": False, "pid": None, "url": None}


@pytest.mark.parametrize("command", ["start", "status", "stop"])
def test_with_a_cluster_set_the_node_is_not_in_use(tmp_path, command):
    env = {"RENMING_HOME": str(tmp_path), "RENMING_ELASTICSEARCH_URL": "http://127.0.0.1:1"}
    result = CliRunner().invoke(engine, [command, "--json"], env=env)
    assert "not in use" in result.stderr
    assert json.loads(result.stdout)["running"] is False
    assert not list(tmp_path.iterdir())


def test_off_a_terminal_a_download_is_a_few_lines_on_standard_error(capsys):
    with console_progress()("Downloading", 100_000_000) as advance:
        for _ in range(1000):
            advance(100_000)
    lines = ["Downloading...", *(f"  {done}%" for done in (25, 50, 75, 100))]
    assert capsys.readouterr() == ("", "\n".join(lines) + "\n")


def test_importing_the_engine_loads_nothing_heavy():
    script = "import sys, renming.engine, renming.cli.engine; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"cjdk", "elasticsearch", "filelock", "jgo"} & set(loaded)
