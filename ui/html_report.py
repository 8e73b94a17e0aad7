"""The award as one printable page that opens offline. It needs no Streamlit."""

from collections.abc import Iterable, Iterator

import plotly.graph_objects as go
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from data.export import listings, subtotals
from data.export.quoted import part_packs
from data.export.report import assumptions
from data.validation.dataset import Dataset
from model.explain.misses import Answer
from model.problem import Goal
from model.result import Result
from ui import markup
from ui.figures import plan as figures
from ui.figures.routes import route_map
from ui.markup import element
from ui.shared import results
from wording.doubts import odd_awards, tied_awards
from wording.emissions import emissions_basis
from wording.findings import unproven_warning
from wording.plans import notional_part, pay_and_saving, spending, what_to_do
from wording.rules import rule_in_words

_WIDTH = 960  # fits A4 and Letter, turned sideways for the table of awards
_STYLE = f"""
body {{ font: 13px/1.45 system-ui, sans-serif; color: #222; max-width: {_WIDTH}px; margin: 2rem auto; }}
html {{ font-size: 13px; print-color-adjust: exact; }} h2 {{ margin: 1.6rem 0 .5rem; break-after: avoid; }}
.ss-cards {{ grid-template-columns: repeat(4, 1fr); margin: 1rem 0; }} .ss-note {{ margin: .4rem 0; }}
tr, figure, .ss-card, .ss-alternatives {{ break-inside: avoid; }} figure {{ margin: 0; }}
@page {{ size: landscape; margin: 12mm; }}
.ss-awards {{ font-size: 10.5px; }} .ss-awards th, .ss-awards td {{ padding: .25rem .3rem; }}
tfoot {{ display: table-row-group; }}
"""


def html_report(dataset: Dataset, answer: Answer, source: str, notes: Iterable[str] = ()) -> bytes:
    problem, result = dataset.problem, answer.result
    assert result.best
    suppliers, other_suppliers = figures.largest_suppliers(problem, result)
    unproven = unproven_warning(result)
    on_plan = [warning for warning in result.warnings if warning != unproven]
    odd, loose = odd_awards(problem, result.best), part_packs(dataset, result.best)
    warnings = (odd, loose, *on_plan, *dataset.warnings, tied_awards(problem, result.best))
    parts = [
        element("h1", "", "Sourcing plan"),
        element("p", "ss-muted", source),
        element("p", "ss-headline", pay_and_saving(problem, result)),
        element("p", "", f"{what_to_do(problem, result)}."),
        markup.note("warning", unproven) if unproven else "",
        results.goal_cards(problem, result, answer.misses),
        element("p", "ss-muted", spending(problem, result), " ", notional_part(result.best.figures)),
        element("p", "ss-muted", emissions_basis(problem, result.best)),
        *(markup.note("warning", warning) for warning in warnings if warning),
        element("h2", "", "Beside your plan"),
        results.table(listings.alternatives(problem, result), "ss-alternatives"),
        element("p", "ss-muted", listings.about_alternatives(problem)),
        element("h2", "", "Suppliers"),
        results.table(listings.suppliers(problem, result), "ss-suppliers"),
        *_subtotals(dataset, result),
        element("h2", "", "Whom to buy from"),
        results.table(listings.awards(dataset, result), "ss-awards"),
        _chart("Cost breakdown", figures.cost_breakdown(problem, result)),
        _chart("Spend by supplier", figures.spend_by_supplier(problem, suppliers), other_suppliers),
    ]
    if Goal.EMISSIONS in problem.portfolio.measured:
        families, rest = figures.largest_emitters(problem, result, per_tonne=False)
        emissions = figures.emissions_per_family(families, result, per_tonne=False)
        parts.append(_chart(f"GHG emissions per {problem.noun.one}", emissions, rest))
    if dataset.catalogue.transport_sources:
        parts.append(_chart("Transport emissions by mode", figures.transport_by_mode(result)))
    if dataset.catalogue.places.estimated:
        parts.append(_chart("Estimated routes", route_map(dataset, result.best.plan)))
    if unawarded := dataset.catalogue.unawarded:
        parts += [element("h2", "", "Not in the plan"), markup.bullets(unawarded.values())]
    if problem.rules:
        sentences = (f"{rule.name}: {rule_in_words(rule, problem)}." for rule in problem.rules)
        parts += [element("h2", "", "Rules"), markup.bullets(sentences)]
    parts += [element("h2", "", "Assumptions"), markup.bullets([*assumptions(dataset, result), *notes])]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Sourcing plan</title>'
        f"<style>{markup.asset('content.css')}{_STYLE}</style><script>{get_plotlyjs()}</script></head>"
        f"<body>{markup.join(*parts)}</body></html>"
    ).encode()


def _subtotals(dataset: Dataset, result: Result) -> Iterator[Markup]:
    if dataset.problem.portfolio.discounts:
        yield element("h2", "", "Discounts")
        yield results.table(subtotals.discounts(dataset.problem, result), "ss-discounts")
    for column in dataset.groupings[: subtotals.MOST_REPORTED]:
        yield element("h2", "", f"Spend by {column}")
        yield results.table(subtotals.by_group(dataset, result, column), "ss-groups")


def _chart(title: str, figure: go.Figure, caption: str = "") -> Markup:
    figure.update_layout(template="plotly_white", width=_WIDTH)
    drawing = figure.to_html(full_html=False, include_plotlyjs=False, config={"displayModeBar": False})
    return element("figure", "", element("h2", "", title), Markup(drawing), markup.muted(caption))
