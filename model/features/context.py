"""What a constraint may look up."""

from collections.abc import Callable, Iterator, Sequence

from model.form import Choices, Role, Row, Switch
from model.inputs.rules import named_by
from model.problem import Measure, Problem


class Context:
    """The problem, and by family the suppliers that its rules exclude, count, or name as the first backup."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.sourcing, self.suppliers = problem, problem.sourcing, problem.portfolio.supplier
        self.excluded = named_by(problem, Measure.EXCLUDE)
        self.counted = named_by(problem, Measure.COUNT)
        self.first_backups = named_by(problem, Measure.BACKUP)
        self.switches: dict[tuple[Role, ...], Switch] = {}

    def switch_for(self, roles: Sequence[Role]) -> Switch:
        """Features that ask about the same roles share one switch."""
        return self.switches.setdefault(tuple(roles), Switch(tuple(roles)))


FamilyConstraint = Callable[[Choices, Context], None]
LinkingConstraint = Callable[[Sequence[Choices], Context], Iterator[Row]]
