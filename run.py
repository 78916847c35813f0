#!/usr/bin/env python3
"""Runs renming from a checkout, first installing what it needs in .venv.

python3 run.py serve --demo      any arguments go to the `renming` command
python3 run.py test [ARGUMENTS]  the tests; arguments go to pytest
python3 run.py setup             only install: the application, the tools and a browser
"""

# Standard library only, in syntax that Python 3.6 can read, so that it can be told it is too old.
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
RECEIPT = VENV / "installed-by-run.txt"

BROWSERS = (
    "chromium-headless-shell",  # the same engine, at two thirds of the processor time
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
)
FIND_PLAYWRIGHT_BROWSER = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    playwright.chromium.launch().close()
"""


def main(arguments):
    if os.name != "posix":
        sys.exit("run.py needs Linux or macOS. On Windows, use WSL or docker-compose.yml.")
    if sys.version_info < OLDEST_PYTHON:
        become(newer_python(), __file__, *arguments)

    command = arguments[0] if arguments else None
    developing = command in ("test", "setup")
    ensure_environment(developing)
    if not developing:
        become(VENV / "bin" / "renming", *arguments)
    ensure_browser()
    if command == "test":
        os.chdir(ROOT)
        # Or each of the many processes that the tests start would compile renming again.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        become(PYTHON, "-m", "pytest", *arguments[1:])


def newer_python():
    for minor in range(OLDEST_PYTHON[1] + 9, OLDEST_PYTHON[1] - 1, -1):
        python = shutil.which(f"python3.{minor}")
        if python and works(python, "-c", ""):
            return python
    sys.exit(
        f"renming needs Python 3.{OLDEST_PYTHON[1]} or later, and this is "
        f"{sys.version.split()[0]}. Install a newer Python, and run this command with it."
    )


def ensure_environment(developing):
    """Bring .venv up to date. Its receipt says where it was made, from what, and how fully."""
    import fcntl

    sources = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = [str(ROOT), hashlib.sha256(sources).hexdigest()] + ["tools"] * developing
    with Path(__file__).open("rb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # two commands at once must not both install
        receipt = RECEIPT.read_text("utf-8").splitlines() if RECEIPT.exists() else []
        if receipt[: len(wanted)] == wanted and PYTHON.exists():
            return
        moved = bool(receipt) and receipt[0] != str(ROOT)
        if moved or not works(
            PYTHON, "-c", f"import sys; assert sys.version_info >= {OLDEST_PYTHON}"
        ):
            create_environment()
        RECEIPT.unlink(missing_ok=True)
        ensure_pip()
        install_packages(developing)
        RECEIPT.write_text("\n".join(wanted) + "\n", "utf-8")


def create_environment():
    say(f"Making a Python environment in {VENV}")
    if not run(sys.executable, "-m", "venv", "--clear", "--without-pip", VENV):
        sys.exit(f"Cannot make {VENV}. Check that you may write there, and that the disk has room.")


def ensure_pip():
    """Debian and Ubuntu leave ensurepip out of Python, so any other pip is borrowed."""
    package = f"python3.{sys.version_info[1]}-venv"
    wheels = Path("/usr/share/python-wheels").glob("pip-*.whl")
    if not (
        works(PYTHON, "-m", "pip", "--version")
        or works(PYTHON, "-m", "ensurepip")
        or any(works(PYTHON, wheel / "pip", "install", "--no-index", wheel) for wheel in wheels)
        or works(sys.executable, "-m", "pip", "--python", PYTHON, "install", "pip")
        or (install_system_package(package) and works(PYTHON, "-m", "ensurepip"))
    ):
        sys.exit(
            "This Python has no pip. Install it (on Debian or Ubuntu: "
            f"sudo apt install {package}), and run this command again."
        )


def install_packages(developing):
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    tools = project["dependency-groups"]["dev"] if developing else []
    say("Installing renming" + (" and its development tools" if developing else "") + ", once")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not run(*pip, "--constraint", "constraints.txt", "--editable", ".", *tools):
        sys.exit(
            "The packages could not be installed; pip's reason is above. Check the network and "
            f"run this command again. To start afresh, delete {VENV}."
        )


def find_browser():
    """The path of the Chromium that tests use, or None to leave the choice to Playwright."""
    named = os.environ.get("RENMING_TEST_BROWSER")
    for name in [named] if named else BROWSERS:
        path = shutil.which(name)
        # On Ubuntu the command may be a stub that only asks for a snap to be installed.
        if path and works(path, "--version"):
            return path
    if named:
        raise FileNotFoundError(f"RENMING_TEST_BROWSER is {named}, which cannot be run.")
    return None


def ensure_browser():
    def playwright_has_one():
        return works(PYTHON, "-c", FIND_PLAYWRIGHT_BROWSER)

    if find_browser() or playwright_has_one():
        return
    for package in ("chromium-headless-shell", "chromium"):
        if install_system_package(package) and find_browser():
            return
    say("Downloading Playwright's Chromium")
    if not (run(PYTHON, "-m", "playwright", "install", "chromium") and playwright_has_one()):
        sys.exit(
            "The tests need Chromium or Chrome, and neither could be installed. Install one (on "
            "Debian: sudo apt install chromium), or set RENMING_TEST_BROWSER to its path."
        )


def install_system_package(package):
    from renming import system_packages

    manager = system_packages.find_manager()
    if not manager:
        return False
    say(f"Installing {package} with {Path(manager).name}")
    return system_packages.install(manager, package)


def say(step):
    print(f"==> {step}", file=sys.stderr, flush=True)


def run(*command, output=sys.stderr):
    """Whether a command succeeds. Standard input and output are kept for renming itself."""
    try:
        code = subprocess.call(
            command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    except OSError:
        return False
    return code == 0


def works(*command):
    return run(*command, output=subprocess.DEVNULL)


def become(program, *arguments):
    """Replace this process, so that signals and the exit code are the program's own."""
    os.execv(program, [str(program), *arguments])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"run.py: {error}")
