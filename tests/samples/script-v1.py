"""A program written against the first release. Never edit it: `script-v1.txt` is what it printed then."""

from dataclasses import replace
from pathlib import Path

from data.loading import load
from model.problem import Carbon, Goal, Scheme
from model.result import Status, Watch
from model.solve import solve
from model.stage import SolveError


class Steps(Watch):
    def report(self, progress):
        step, done, _ = progress
        if not done:
            print("step:", step.upper())


file = Path("data/examples/case-study.xlsx")
problem = load(file.read_bytes(), file.name).accepted().problem
result = solve(problem, Steps(), with_today=True)
print(result.status is Status.OPTIMAL, result.status.value, result.gap, len(result.locks), list(result.figures))
for name, checked in (("plan", result.best), ("today", result.current)):
    plan, figures = checked
    for family, (orders, backups) in plan.items():
        print(name, family, [(x.supplier, round(x.quantity_t, 3), x.price_break) for x in orders], backups)
        print("  footprint:", [round(kg) for kg in figures.footprints[family]])
    print({part: round(money) for part, money in figures.cost._asdict().items()})
    print(round(figures.weight_t, 3), round(figures.carbon.cap_t, 3), sorted(figures.transport_by_mode))
    print(figures.spent < figures.values[Goal.COST], round(figures.notional_carbon, 2), figures.under(Carbon()).carbon)
for goal in Goal:
    yardstick, figures = result.yardstick, result.best.figures
    numbers = figures.values[goal], yardstick.ideals[goal.value], yardstick.targets[goal], yardstick.typical[goal]
    print(goal.value, goal.label, [round(x) for x in numbers], yardstick.met(goal, figures))

capped = solve(replace(problem, carbon=Carbon(Scheme.HARD_CAP, cap_t=1.0)))
print(capped.status.value, capped.best, " | ".join(capped.conflicts))
hurried = solve(replace(problem, time_limit_s=0.0, give=0.25), with_today=False)
print(hurried.status.value, " | ".join(hurried.warnings), issubclass(SolveError, Exception))
