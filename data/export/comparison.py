"""A comparison of scenarios as a workbook."""

from collections.abc import Mapping, Sequence

from data.export.report import goal_cell
from data.export.sheets import Heading
from data.export.writer import Writer
from data.workspaces.scenarios import Scenario, differing_awards, differing_inputs, figure_lines


def comparison(scenarios: Mapping[str, Scenario], bought: str = "Family", cautions: Sequence[str] = ()) -> bytes:
    writer, listed = Writer(), list(scenarios.values())
    rows = ([line.label, *(goal_cell(line.goal, value) for value in line.values)] for line in figure_lines(listed))
    writer.add(
        "Figures",
        [Heading("Figure", width=40), *(Heading(name, "0", 22) for name in scenarios)],
        rows,
        ["Scenarios compared", *cautions],
    )
    writer.add(
        "Awards that differ",
        [Heading(bought, width=28), *(Heading(name, width=45) for name in scenarios)],
        differing_awards(listed),
    )
    inputs = {name: scenario.tables for name, scenario in scenarios.items() if scenario.tables}
    headings = [Heading(name, width=28) for name in ("Table", "Row", "Column", *inputs)]
    writer.add("Inputs that differ", headings, differing_inputs(list(inputs.values())))
    return writer.content()
