import json
import re
import subprocess
import sys
import urllib.request

from tests.processes import server_process
from tests.support import add, run, search


def test_search_prints_the_same_answer_as_the_service(demo):
    result = run(demo, "search", "zeng", "guofan", "--dynasty", "清", "--json")
    assert json.loads(result.stdout) == search(demo, "zeng guofan", dynasty=["清"])


def test_the_table_tells_namesakes_apart_and_leaves_text_as_it_is(catalogue):
    zi = [{"type": "字", "name": "[bold]辭修"}]
    add(catalogue, {"name": "陳誠", "dynasty": "民國", "alternate_names": zi})
    result = run(catalogue, "search", "陈诚")
    assert re.search(r"陳誠 +民國 .*\[bold\]辭修 +陳誠 \(folded\)", result.stdout)
    assert result.stderr == "Found 1 person.\n"


def test_a_refusal_is_a_message_and_a_failing_status(demo):
    result = run(demo, "search", "--size", "5000")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "size" in result.stderr


def test_import_names_the_file_and_line_of_a_bad_row_and_fails(catalogue, tmp_path):
    path = tmp_path / "people.txt"
    path.write_text("姓名,朝代\n王一,清\n王二,火星\n", encoding="utf-8")
    result = run(catalogue, "import", path)
    assert result.exit_code == 1
    assert f"{path}, line 3: dynasty: “火星”" in result.stderr
    assert "added 1 person; 1 refused" in result.stdout
    assert "--add-codes" in result.stdout


def test_export_writes_to_a_file_or_standard_output(demo, tmp_path):
    path = tmp_path / "people.jsonl"
    assert run(demo, "export", "--format", "jsonl", "-o", path).exit_code == 0
    assert path.read_bytes() == run(demo, "export", "--format", "jsonl").stdout_bytes
    assert len(path.read_bytes().splitlines()) == demo.records.count()
    assert list(tmp_path.iterdir()) == [path]


def test_help_loads_no_heavy_library():
    code = "import sys, renming.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"elasticsearch", "flask", "marshmallow", "rich", "jgo"} & set(loaded)


def test_serve_loads_the_demo_and_answers_until_it_is_told_to_stop(catalogue):
    with (
        server_process(catalogue, "--demo") as address,
        urllib.request.urlopen(f"{address}/api/persons?q=Tseng+Kuo-fan") as response,
    ):
        assert json.load(response)["hits"][0]["name"] == "曾國藩"
