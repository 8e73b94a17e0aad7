"""Times the product beside the baseline, each in a process of its own, and prints a Markdown table."""

import argparse
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.portfolios import SHAPES
from data.loading import load
from model.problem import Goal, Problem

ROOT = Path(__file__).resolve().parents[1]
_TOO_LARGE_FOR_THE_BASELINE = 20_000  # offers
_SELF = ("-m", "benchmarks.run")


def _problem(file: Path) -> Problem:
    return load(file.read_bytes(), file.name).accepted().problem


def _baseline(file: Path) -> dict[str, Any]:
    from benchmarks import baseline

    problem = _problem(file)
    if problem.portfolio.offer_count > _TOO_LARGE_FOR_THE_BASELINE:
        return {}
    started = time.perf_counter()
    gap, values = baseline.solve(problem)
    goals = {goal: {"value": value} for goal, value in (values or {}).items()}
    return {"gap": gap, "goals": goals, "solve_s": time.perf_counter() - started}


def _slider_moves(file: Path) -> dict[str, Any]:
    """After a first solve, every fourth of the 24 priority orders, the workbook's own first."""
    from model.solve import solve

    problem, times = _problem(file), []
    for order in [(4, 3, 2, 1), *list(itertools.permutations((1, 2, 3, 4)))[::4]]:
        aims = tuple(replace(aim, priority=rank) for aim, rank in zip(problem.aims, order, strict=True))
        started = time.perf_counter()
        solve(replace(problem, aims=aims))
        times.append(time.perf_counter() - started)
    return {"first_s": times[0], "moves_s": times[1:]}


def _measured(*arguments: str | Path) -> dict[str, Any]:
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        assert process.stdout
        result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return result and {**result, "seconds": time.perf_counter() - started, "megabytes": megabytes}


def _row(name: str, who: str, run: dict[str, Any], *more: str) -> str:
    goals = [f"{run['goals'][goal]['value']:,.0f}" if run["goals"] else "no plan" for goal in Goal]
    cells = [name, who, f"{run['seconds']:.1f}", *more, f"{run['megabytes']:.0f}", f"{run['gap']:.3%}", *goals]
    return f"| {' | '.join(cells)} |"


def _compare(file: Path, with_baseline: bool) -> None:
    ours = _measured("cli.py", "solve", file, "--json")
    moves = _measured(*_SELF, "--part", "moves", file)["moves_s"]
    base = _measured(*_SELF, "--part", "baseline", file) if with_baseline else {}
    ratios = f"{base['seconds'] / ours['seconds']:.0f}x, {base['solve_s'] / moves[0]:.0f}x" if base else ""
    print(
        _row(
            file.stem,
            "Second Source",
            ours,
            f"{moves[0]:.2f} ({statistics.median(moves):.2f}, {max(moves):.2f})",
            ratios,
        )
    )
    if base:
        print(_row("", "baseline", base, f"{base['solve_s']:.1f}", ""))
    sys.stdout.flush()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=list(SHAPES), help=f"workbooks, or any of {', '.join(SHAPES)}")
    parser.add_argument("--no-baseline", action="store_true")
    parser.add_argument("--part", choices=["baseline", "moves"], help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.part:
        print(json.dumps((_baseline if options.part == "baseline" else _slider_moves)(Path(options.workloads[0]))))
        return
    headings = ["Workload", "Solver", "Process (s)", "Re-solve (median, slowest) (s)", "Faster: process, re-solve"]
    headings += ["Peak (MB)", "Proven gap", *(goal.label for goal in Goal)]
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.workloads:
            file = Path(folder, f"{name}.xlsx") if name in SHAPES else Path(name).resolve()
            if name in SHAPES:
                subprocess.run([sys.executable, "-m", "benchmarks.portfolios", name, file], cwd=ROOT, check=True)
            _compare(file, not options.no_baseline)


if __name__ == "__main__":
    main()
