"""What the workers share, and what they are spared."""

import subprocess
import sys

import pytest

PROGRAM = """
import os, sys, renming.cli, renming.service.demo, renming.service.jobs, renming.serving.workers
from renming.indexer.places.gazetteer import gazetteer
from renming.service.annotation.words import ordinary_words
from renming.serving.preloading import preload

preload()
print("threads:", len(os.listdir("/proc/self/task")))
print("tables:", gazetteer.cache_info().currsize, ordinary_words.cache_info().currsize)
seldom = {"lxml", "markdown_it", "numpy", "openpyxl", "pandas", "rich"}
print("seldom used:", *seldom & set(sys.modules))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="workers are forked only on Linux")
def test_the_preloaded_site_has_its_tables_and_is_safe_to_fork():
    said = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    assert said.splitlines() == ["threads: 1", "tables: 1 0", "seldom used:"]
