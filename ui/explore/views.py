"""The questions of the Explore page. One that the data cannot answer takes no room."""

from collections.abc import Callable
from typing import NamedTuple

from data.validation.dataset import Dataset
from model.explore.duty import duties
from model.problem import Goal, Problem
from model.result import Result
from ui import show
from ui.explore import carbon, duty, failure, frontier, priorities, supplier_count, transport
from wording.phrases import listing

View = Callable[[Dataset, Result], None]


class _Need(NamedTuple):
    is_met: Callable[[Problem], bool]
    would_add: str


def _is_shipped(problem: Problem) -> bool:
    offers = (offer for family in problem.portfolio.families for offer in family.offers)
    return any(offer.breaks[0].transport_kg_per_t for offer in offers)


_TWO_GOALS = _Need(lambda x: len(x.portfolio.measured) > 1, "trade-offs (with lead times or risk)")
_EMISSIONS = _Need(lambda x: Goal.EMISSIONS in x.portfolio.measured, "carbon prices (with emissions)")
_COUNTRIES = _Need(lambda x: bool(duties(x)), "duty (with the suppliers' countries)")
_ROUTES = _Need(_is_shipped, "modes of transport (with routes and weights)")
_VIEWS: dict[str, tuple[View, _Need | None]] = {
    "Do my priorities matter?": (priorities.view, _TWO_GOALS),
    "What does improvement cost?": (frontier.view, _TWO_GOALS),
    "A supplier fails?": (failure.view, None),
    "How many suppliers do we need?": (supplier_count.view, None),
    "Dearer carbon?": (carbon.view, _EMISSIONS),
    "What if duty changes?": (duty.view, _COUNTRIES),
    "Another mode?": (transport.view, _ROUTES),
}


def chosen(problem: Problem) -> View:
    views = {name: view for name, (view, need) in _VIEWS.items() if need is None or need.is_met(problem)}
    return show.tabs(views, show.key_for("explore-view", views))


def what_data_would_add(problem: Problem) -> None:
    if unmet := dict.fromkeys(need.would_add for _, need in _VIEWS.values() if need and not need.is_met(problem)):
        show.aside(f"With more data you can also explore {listing(unmet)}.")
