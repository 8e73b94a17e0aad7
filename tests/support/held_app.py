"""The app, with solves that go on for as long as a test wants: `python -m tests.support.held_app`.

A file named `draft` in the app's home holds a gap, and makes a solve give a draft with it: the plan with the
priorities reversed. A solve ends once there is no file named `hold`, or it is stopped.
"""

import os
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from model.explain import misses
from model.explain.misses import answer
from model.result import Status
from model.solve import solve


def _held_solve(problem, watch):
    home, given = Path(os.environ["SECONDSOURCE_HOME"]), ""
    rough = solve(replace(problem, aims=tuple(replace(aim, priority=5 - aim.priority) for aim in problem.aims)))
    while (home / "hold").exists():
        if watch.stopped():
            return replace(rough, status=Status.FEASIBLE)
        gap = (home / "draft").read_text()
        if gap and gap != given:
            watch.draft(replace(rough, status=Status.FEASIBLE, gap=float(gap)))
            given = gap
        time.sleep(0.02)
    return solve(problem, watch)


def held_answer(problem, watch):
    with patch.object(misses, "solve_with_drafts", _held_solve):
        return answer(problem, watch)


if __name__ == "__main__":
    import cli
    from tests.support import held_app  # by the name under which a worker finds it

    misses.answer = held_app.held_answer
    cli.main()
