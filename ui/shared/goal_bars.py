"""Several plans on every goal."""

from collections.abc import Container, Mapping, Sequence

from model.problem import AnyGoal
from ui import show
from ui.figures.explore import goals_side_by_side

_MOST_IN_A_ROW = 4


def draw(
    goals: Sequence[AnyGoal],
    currency: str,
    plans: Mapping[str, Mapping[AnyGoal, float]],
    today: Container[str],
    key: str,
    description: str,
) -> None:
    """The plans named in `today` are hatched."""
    half = len(goals) if len(goals) <= _MOST_IN_A_ROW else (len(goals) + 1) // 2
    show.chart(goals_side_by_side(goals[:half], currency, plans, today), key, description)
    if goals[half:]:
        show.chart(goals_side_by_side(goals[half:], currency, plans, today), f"more-{key}", description)
