"""The workbook that goes to one supplier: its own bids, its rank, and a column for new prices."""

import io
import zipfile

from data import fields as f
from data.export.sheets import Figure, Heading, with_decimals
from data.export.writer import Writer
from data.reading.gaps import net_price
from data.reading.priced_packs import size_in
from data.rounds import references as named
from data.rounds.blanking import blanker
from data.rounds.references import NEW_LEAD_TIME, NEW_PRICE, REFERENCE, bid_rows
from data.tables import Row
from data.text import file_name
from data.validation.dataset import Dataset
from model.bids.standing import bids_of, rank_of
from model.problem import Goal, Problem
from model.rounding import clean
from wording.phrases import decimals_of, listing
from wording.plans import charges_in_words


def feedback_workbook(dataset: Dataset, supplier: str) -> bytes:
    problem = dataset.problem
    blanked, bids = blanker(problem, supplier), bids_of(problem)
    timed = Goal.LEAD_TIME in problem.portfolio.measured
    rows: list[list[str | float | Figure | None]] = []
    for row, family, bidder, reference in bid_rows(dataset.tables, dataset):
        if bidder != supplier or family.name not in bids:
            continue
        own = next(bid for bid in bids[family.name] if bid.supplier == supplier)
        price, minimum = clean(net_price(row)), row.get(f.MINIMUM)
        rows.append(
            [
                blanked(family.name),
                blanked(family.description),
                _figure(clean(family.demand_t / family.unit.tonnes), 0),
                blanked(family.unit.name),
                _pack(dataset.catalogue.families.entries[family.name].row),
                _figure(minimum, 0) if minimum else None,
                _figure(price, 2),
                rank_of(own, bids[family.name]) or "not ranked",
                None,
                _figure(row.get(f.LEAD_TIME), 0) if timed else None,
                None,
                reference,
            ]
        )
    headings = [
        Heading(blanked(problem.noun.heading)),
        Heading(named.DESCRIPTION),
        Heading(named.AMOUNT, "0"),
        Heading(named.UNIT),
        Heading(named.PACK),
        Heading(named.MINIMUM, "0"),
        Heading(f"{named.PRICE} ({problem.currency})", "0"),
        Heading(named.RANK, "0"),
        Heading(f"{NEW_PRICE} ({problem.currency})", "#,##0.00####", 16, to_fill_in=True),
        Heading(f"{named.LEAD_TIME} (days)", "0"),
        Heading(f"{NEW_LEAD_TIME} (days)", "0", 16, to_fill_in=timed),
        Heading(REFERENCE),
    ]
    filled = [n for n, heading in enumerate(headings) if heading.to_fill_in or any(row[n] for row in rows)]
    charges = f", with {charges_in_words(problem.portfolio)}" if problem.portfolio.has_charges else ""
    others = ["lead time"] if timed else []
    others += [blanked(goal.label) for goal in problem.portfolio.own_goals]
    also = f": {listing(others, 8)} {'counts' if len(others) == 1 else 'count'} too" if others else ""
    intro = [
        f"Feedback on the bids of {supplier}",
        f"Rank 1 is the lowest cost for the whole amount{charges}. A rank is no promise of an award{also}.",
        "To improve a bid, fill in its yellow cells and send this file back. An empty cell leaves the bid as it is.",
        f"{_what_a_price_holds(problem, supplier)} Please keep the column “{REFERENCE}”.",
    ]
    if named.PACK in (headings[n].text for n in filled):
        intro.append("Each price is for the pack shown. If yours is of another size, scale your new price to it.")
    writer = Writer()
    writer.add(
        "Your bids", [headings[n] for n in filled], ([row[n] for n in filled] for row in rows), intro, filtered=True
    )
    return writer.content()


def _pack(family: Row) -> str | None:
    size = size_in(family)
    return size.in_words if size else None


def _what_a_price_holds(problem: Problem, supplier: str) -> str:
    """Whatever the plan adds or takes off by itself would count twice if the supplier put it into a new price."""
    portfolio = problem.portfolio
    text = f"Prices are in {problem.currency} for one unit, after any discount."
    if any(discount.supplier == supplier for discount in portfolio.discounts):
        text = f"Prices are in {problem.currency} for one unit, before your volume or package discounts."
    offers = filter(None, (family.offer(supplier) for family in portfolio.families))
    if any(terms.has_charges for offer in offers for terms in offer.breaks):
        text += f" Any {charges_in_words(portfolio)} in your bid come on top, as before."
    return text


def _figure(value: float, least_decimals: int) -> Figure:
    return with_decimals(value, decimals_of(value, least_decimals))


def feedback_name(supplier: str) -> str:
    return f"feedback-{file_name(supplier) or 'supplier'}.xlsx"


def all_feedback(dataset: Dataset) -> bytes:
    """A zip file with one workbook for each bidder."""
    buffer, taken = io.BytesIO(), set()
    with zipfile.ZipFile(buffer, "w") as archive:
        for supplier in dataset.problem.portfolio.bidders:
            name = feedback_name(supplier)
            while name.casefold() in taken:
                name = name.replace(".xlsx", "_.xlsx")
            taken.add(name.casefold())
            archive.writestr(name, feedback_workbook(dataset, supplier))
    return buffer.getvalue()
