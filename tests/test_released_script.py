import os
import subprocess
import sys

from tests.support.app_server import ROOT

SCRIPT = ROOT / "tests" / "samples" / "script-v1.py"


def test_a_script_that_loads_solves_and_reads_the_result_prints_what_it_did_at_the_first_release():
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    run = subprocess.run([sys.executable, SCRIPT], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (run.stderr, run.stdout) == ("", SCRIPT.with_suffix(".txt").read_text("utf-8"))
