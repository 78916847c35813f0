import subprocess

from renming.engine.server import Server


def test_a_launcher_is_recognised_even_while_it_changes_program(tmp_path):
    # The real launcher does this once, from bash to Java; this one does it without end.
    script = tmp_path / "launcher"
    script.write_text('exec sh "$0" "$@"')
    server = Server(tmp_path)
    with subprocess.Popen(["sh", script, f"-E{server.mark}"]) as launcher:
        try:
            assert sum(not server.has_process(launcher.pid) for _ in range(3000)) == 0
            assert server.stop()
            assert not server.has_process(launcher.pid)
        finally:
            launcher.kill()
