"""Kills an import, a restore or a migration at a random moment, and then runs it again."""

import random
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from benchmarks.faults.rig import kill_engine, scratch_home
from benchmarks.faults.trials import KINDS, Trial
from renming.config.settings import load_settings
from renming.engine import Node
from tests.releases.installing import remove

_ENGINE_EVERY = 5  # of so many kills, one is the engine's
_START_SECONDS = 0.5  # before this a command has done nothing


def on_commands(kills: int, people: int, seed: int) -> tuple[list[list[object]], list[str]]:
    """For each kind of command, a row of figures; and everything that was found wrong."""
    chance, rows, problems = random.Random(seed), [], []
    with ExitStack() as running:
        home, variables = running.enter_context(scratch_home())
        node = Node(load_settings(variables))
        running.callback(node.stop)
        node.start()
        for kind in KINDS:
            # The first is left alone, to learn how long one takes.
            trials = (kind(variables, home, number, people) for number in range(kills + 1))
            seconds = _timed(next(trials), problems)
            cut_short = 0
            for trial in trials:
                victim = node if trial.number % _ENGINE_EVERY == 0 else None
                cut_short += _cut_short(trial, chance.uniform(_START_SECONDS, seconds), victim)
                node.start()
                problems += _named(trial, trial.audit_halfway())
                _timed(trial, problems)
            rows.append([kind.name, kills, kills // _ENGINE_EVERY, cut_short])
        if "Traceback" in (log := _log(home).read_text("utf-8")):
            problems.append(
                f"a command printed a traceback:\n{log[log.find('Traceback') :][:3000]}"
            )
    return rows, problems


def _cut_short(trial: Trial, seconds: float, engine: Node | None) -> bool:
    """Whether the kill came before the command's end."""
    with _started(trial) as command:
        with suppress(subprocess.TimeoutExpired):
            command.wait(seconds)
        if engine:
            kill_engine(engine.status().pid)
        else:
            command.kill()
    trial.is_done = command.returncode == 0
    return not trial.is_done


def _timed(trial: Trial, problems: list[str]) -> float:
    began = time.monotonic()
    if not trial.is_done:
        with _started(trial) as command:
            if status := command.wait():
                problems += _named(trial, [f"run again, it exits with {status}"])
    seconds = time.monotonic() - began
    problems += _named(trial, trial.audit_end())
    remove(trial.settings)
    return seconds


def _started(trial: Trial) -> subprocess.Popen[bytes]:
    with _log(trial.settings.home).open("ab") as log:
        command = [sys.executable, "-m", "renming", *map(str, trial.arguments)]
        return subprocess.Popen(command, env=trial.variables, stdout=log, stderr=log)


def _named(trial: Trial, problems: Iterable[str]) -> list[str]:
    return [f"{trial.name} {trial.number}: {each}" for each in problems]


def _log(home: Path) -> Path:
    return home / "commands.log"
