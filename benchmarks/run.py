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

from benchmarks.portfolios import SHAPES, portfolio
from benchmarks.tenders import TENDERS, tender
from data import fields as f
from data.export.workbook import workbook
from data.loading import load
from model.problem import Goal, Problem

ROOT = Path(__file__).resolve().parents[1]
_TOO_LARGE_FOR_THE_BASELINE = 30_000  # offers
_SELF = ("-m", "benchmarks.run")
_ORDERS = list(itertools.permutations((1, 2, 3, 4)))  # each goal's priority
_SYNTHETIC = "Synthetic: every number is invented."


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
    """After a first solve in the reverse order: the workbook's own, and then every fourth of the 24."""
    from model.solve import solve

    problem, moves = _problem(file), []
    own = tuple(aim.priority for aim in problem.aims)
    reverse = tuple(len(own) + 1 - rank for rank in own)
    for order in dict.fromkeys([reverse, own, *_ORDERS[::4]]):
        aims = tuple(replace(aim, priority=rank) for aim, rank in zip(problem.aims, order, strict=True))
        started = time.perf_counter()
        gap = solve(replace(problem, aims=aims)).gap
        moves.append({"seconds": time.perf_counter() - started, "gap": gap})
    return {"moves": moves[1:]}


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


def _compare(name: str, file: Path, with_baseline: bool) -> None:
    ours = _measured("cli.py", "solve", file, "--json")
    moves = _measured(*_SELF, "--part", "moves", file)["moves"]
    times = [move["seconds"] for move in moves]
    ours["gap"] = max(run["gap"] for run in (ours, *moves))
    base = _measured(*_SELF, "--part", "baseline", file) if with_baseline else {}
    ratios = f"{base['seconds'] / ours['seconds']:.1f}x, {base['solve_s'] / times[0]:.0f}x" if base else ""
    print(
        _row(name, "Second Source", ours, f"{times[0]:.2f} ({statistics.median(times):.2f}, {max(times):.2f})", ratios)
    )
    if base:
        print(_row("", "baseline", base, f"{base['solve_s']:.1f}", ""))
    sys.stdout.flush()


def _file(name: str, seed: int, folder: Path) -> Path:
    if name not in SHAPES | TENDERS:
        return Path(name).resolve()
    tables = portfolio(SHAPES[name], seed) if name in SHAPES else tender(TENDERS[name], seed)
    file = folder / f"{name}.xlsx"
    file.write_bytes(workbook(tables, _SYNTHETIC))
    return file


def _in_slowest_order(file: Path, folder: Path) -> Path:
    """A copy with the priority order, of all 24, that takes the product longest."""
    tables, seconds = load(file.read_bytes(), file.name).accepted().tables, {}
    for order in _ORDERS:
        for goal, rank in zip(Goal, order, strict=True):
            tables = tables.with_goal(goal.label, f.PRIORITY, float(rank))
        copy = folder / f"{file.stem}, priorities {'-'.join(map(str, order))}.xlsx"
        copy.write_bytes(workbook(tables, _SYNTHETIC))
        seconds[copy] = _measured("cli.py", "solve", copy, "--json")["seconds"]
    return max(seconds, key=seconds.__getitem__)


def main() -> None:
    names = [*SHAPES, *TENDERS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=names, help=f"workbooks, or any of {', '.join(names)}")
    parser.add_argument("--seed", type=int, default=1, help="of the synthetic workloads")
    parser.add_argument("--no-baseline", action="store_true")
    parser.add_argument("--part", choices=["baseline", "moves"], help=argparse.SUPPRESS)
    options = parser.parse_args()
    if part := options.part:
        print(json.dumps((_baseline if part == "baseline" else _slider_moves)(Path(options.workloads[0]))))
        return
    headings = ["Workload", "Solver", "Process (s)", "Re-solve (median, slowest) (s)", "Faster: process, re-solve"]
    headings += ["Peak (MB)", "Proven gap", *(goal.label for goal in Goal)]
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.workloads:
            file = _file(name, options.seed, Path(folder))
            if file.stem.endswith("shared-capacity"):
                file = _in_slowest_order(file, Path(folder))
            _compare(file.stem, file, not options.no_baseline)


if __name__ == "__main__":
    main()
