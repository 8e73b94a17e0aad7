"""The app with faults planted in it: `python -m tests.support.faulty_app`.

A file named `fault` in the app's home says which one strikes. Each error quotes the name of a supplier.
"""

import os
from pathlib import Path

from model.explain import misses
from model.explain.misses import answer


def strike(place, problem):
    fault = Path(os.environ["SECONDSOURCE_HOME"]) / "fault"
    if fault.exists() and fault.read_text() == place:
        raise KeyError(problem.portfolio.bidders[0])


def faulty_answer(problem, watch):
    strike("solve", problem)
    return answer(problem, watch)


def plant(owner, name, place, problem_of):
    sound = getattr(owner, name)

    def faulty(*args, **kwargs):
        strike(place, problem_of(args[0]))
        return sound(*args, **kwargs)

    setattr(owner, name, faulty)


if __name__ == "__main__":
    import cli
    from data.export import listings, report
    from data.workspaces.work import Work
    from tests.support import faulty_app  # by the name under which a worker finds it
    from wording import reasons

    misses.answer = faulty_app.faulty_answer
    plant(listings, "suppliers", "page", lambda problem: problem)
    plant(reasons, "why_it_won", "dialog", lambda problem: problem)
    plant(Work, "after", "change", lambda work: work.dataset.problem)
    plant(report, "report", "download", lambda dataset: dataset.problem)
    cli.main()
