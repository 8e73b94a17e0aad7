"""Feedback out, new prices in. All data are synthetic."""

import io
import random
import re
import zipfile

import pytest
from openpyxl import load_workbook

from data import bid_choices
from data import fields as f
from data.files.opening import open_sheets
from data.issues import InputError
from data.loading import File
from data.rounds import merging, returned
from data.rounds.blanking import blanker
from data.rounds.feedback import all_feedback, feedback_workbook
from data.rounds.moves import before_round, price_moves, steep_moves, todays_terms_moved
from data.tables import Tables, row_of
from data.validation.dataset import validate
from data.workspaces.intake import Intake
from data.workspaces.store import Store
from data.workspaces.work import Work
from data.workspaces.workspace import Workspace
from model.solve import solve
from tests.support.buying import upload_of
from tests.support.problems import orders

BIDS = """Item,Description,Qty,Unit,Supplier,Price (EUR),Discount (%),MOQ,Lead time
    007,Tray,1000,pcs,Oak Ltd,2,10,,4
    007,Tray,1000,pcs,Elm,1.9,,,10
    007,Tray,1000,pcs,Elm,1.7,,800,10
    Wax,Soft wax,500,kg,Oak Ltd,3,,,6
    Wax,Soft wax,500,kg,Elm,3.2,,,7"""


@pytest.fixture
def dataset():
    return upload_of(BIDS).accepted()


def prices(dataset):
    return {
        (family.name, offer.supplier): [round(x.price * family.unit.tonnes, 9) for x in offer.breaks]
        for family in dataset.problem.portfolio.families
        for offer in family.offers
    }


def filled_in(dataset, supplier, *new, change=None):
    book = load_workbook(io.BytesIO(feedback_workbook(dataset, supplier)))
    sheet = book.active
    for row, price in enumerate(new, start=7):
        sheet.cell(row, sheet.max_column - 3).value = price
    if change:
        change(sheet)
    book.save(saved := io.BytesIO())
    return open_sheets(saved.getvalue(), "back.xlsx")


def test_feedback_has_the_suppliers_net_prices_its_rank_and_an_empty_column(dataset):
    rows = [row[:-1] for row in load_workbook(io.BytesIO(feedback_workbook(dataset, "Oak Ltd"))).active.values][5:]
    assert rows == [
        (
            "Item",
            "Description",
            "Amount",
            "Unit",
            "Your price (EUR)",
            "Your rank",
            "New price (EUR)",
            "Your lead time (days)",
            "New lead time (days)",
        ),
        ("007", "Tray", 1000, "pcs", 1.8, 2, None, 4, None),
        ("Wax", "Soft wax", 500, "kg", 3, 1, None, 6, None),
    ]


def secretive_tables(seed):
    """Names and prices that cannot turn up by chance, also written into the buyer's own text."""
    rng = random.Random(seed)

    def word():
        return "".join(rng.choice("bdgklmnprstvz") + rng.choice("aeiouü") for _ in range(4)).capitalize()

    suppliers = {f"{word()} {rng.choice(['GmbH', 'Trading', 'S.A.'])}": f"{word()} Holding" for _ in range(4)}
    gone, families, offers = word(), [], []
    for number in range(5):
        bids = {name: rng.randrange(10**5, 10**6) / 1000 + 0.0001 for name in rng.sample(list(suppliers), 3)}
        name, price = rng.choice(list(bids.items()))
        text = rng.choice(
            [f"as from {name.upper()}", f"{name.split()[0]}-type", suppliers[name], f"was € {price}", gone]
        )
        family, today = f"P{number} {rng.choice(['', name])}".strip(), rng.randrange(10**5, 10**6) / 1000 + 0.0001
        cells = {f.FAMILY: family, f.DEMAND: 10, f.DESCRIPTION: text, f.CURRENT_PRICE: today, f.CURRENT: gone}
        families.append(row_of(cells))
        offers += (row_of({f.FAMILY: family, f.SUPPLIER: x, f.PRICE: round(bid, 4)}) for x, bid in bids.items())
    listed = [row_of({f.SUPPLIER: code, f.NAME: name}) for code, name in suppliers.items()]
    return Tables({"Families": families, "Offers": offers, "Suppliers": listed}), suppliers, gone


@pytest.mark.parametrize("seed", range(25))
def test_no_feedback_workbook_leaks(seed):
    tables, suppliers, gone = secretive_tables(seed)
    files = zipfile.ZipFile(io.BytesIO(all_feedback(validate(tables))))
    bidders = {row.get(f.SUPPLIER) for row in tables[f.OFFERS]}
    assert len(files.namelist()) == len(bidders)
    for reader in bidders:
        (name,) = (x for x in files.namelist() if reader.split()[0] in x)
        package = zipfile.ZipFile(io.BytesIO(files.read(name)))
        everything = " ".join([name, *package.namelist(), *(package.read(x).decode() for x in package.namelist())])
        everything = re.sub(r"&#(\d+);", lambda match: chr(int(match[1])), everything).casefold()
        secrets = [gone, *(x.split()[0] for code, long in suppliers.items() if code != reader for x in (code, long))]
        secrets += (f"{row.get(f.CURRENT_PRICE):.3f}" for row in tables[f.FAMILIES])
        secrets += (f"{row.get(f.PRICE):.3f}" for row in tables[f.OFFERS] if row.get(f.SUPPLIER) != reader)
        assert [secret for secret in secrets if secret.casefold() in everything] == []
        own = [f"{row.get(f.PRICE):.4f}" for row in tables[f.OFFERS] if row.get(f.SUPPLIER) == reader]
        assert all(text.casefold() in everything for text in (reader, *own))


def test_ordinary_words_are_not_blanked():
    sheet = "Item,Qty,Supplier,Price\nX,1,Steel Supply Co,1\nX,1,IN,2\nX,1,A,3\nX,1,Oak,4"
    blanked = blanker(upload_of(sheet).accepted().problem, "Oak")
    assert blanked("Grade A steel, 2.5 in, oak handle") == "Grade A steel, 2.5 in, oak handle"
    assert blanked("steel supply no. 4, IN 7, 3.20 EUR") == "[…] no. 4, […] 7, […]"


def test_a_returned_workbook_changes_just_its_prices(dataset):
    def sorted_and_retyped(sheet):
        for column in range(1, sheet.max_column + 1):
            first, last = sheet.cell(7, column), sheet.cell(9, column)
            first.value, last.value = last.value, first.value
        sheet["A9"] = 7

    sheets = [
        *filled_in(dataset, "Elm", None, "1,65 €", 2.9, change=sorted_and_retyped),
        *filled_in(dataset, "Oak Ltd", 1.75),
    ]
    after = validate(returned.with_terms(dataset.tables, dataset, returned.new_terms(sheets, dataset)))
    assert prices(after) == {
        **prices(dataset),
        ("007", "Elm"): [1.9, 1.65],
        ("Wax", "Elm"): [2.9],
        ("007", "Oak Ltd"): [1.75],
    }
    assert [(row[0], row[2], *row[-3:-1]) for row in price_moves(dataset.problem, after.problem).rows] == [
        ("007", "Oak Ltd", 1.8, 1.75),
        ("007", "Elm", 1.7, 1.65),
        ("Wax", "Elm", 3.2, 2.9),
    ]


@pytest.mark.parametrize(
    ("price", "words"),
    [
        ("call me", "G7 (“call me”): This is not a price."),
        ("1,234", "thousands or decimals"),
        ("USD 1.5", "says “USD”"),
        ("1.5 per 100", "G7"),
        (0, "must be above 0"),
        ("=E7*0.9", "G7"),
        (None, "G6 (“New price (EUR)”): No new price is filled in."),
    ],
)
def test_a_new_price_that_cannot_be_used_names_its_cell(dataset, price, words):
    with pytest.raises(InputError) as error:
        returned.new_terms(filled_in(dataset, "Oak Ltd", price), dataset)
    assert words in str(error.value)


def test_a_new_lead_time_alone_keeps_the_price_and_its_discount(dataset):
    def quicker(sheet):
        sheet["I7"] = "2 days"

    terms = returned.new_terms(filled_in(dataset, "Oak Ltd", "No change", "-", change=quicker), dataset)
    after = validate(returned.with_terms(dataset.tables, dataset, terms))
    assert prices(after) == prices(dataset)
    assert price_moves(dataset.problem, after.problem).rows[0][-1] == "lead time from 4 to 2 days"


def test_feedback_from_before_a_change_of_unit_is_refused(dataset):
    with pytest.raises(InputError, match="J8"):
        returned.new_terms(filled_in(dataset, "Oak Ltd", 1.5, 2.5), upload_of(BIDS.replace("kg", "t")).accepted())


def merged(dataset, sheet, same_as=None, rate=1.0):
    found = merging.merge(dataset, upload_of(sheet), same_as or {}, rate)
    return validate(found.tables), found.notes


def test_a_new_sheet_is_converted_and_keeps_what_it_leaves_blank(dataset):
    sheet = "Item,Supplier,Price (USD/t),Lead time\nSoft wax,Elm Inc,2500,\nWax,Oak Ltd,2800,30\nGlue,Elm Inc,9,1"
    new = upload_of(sheet).accepted()
    assert (merging.strangers(dataset, upload_of(sheet)), merging.foreign_currency(dataset, new)) == (
        {"Elm Inc": "Elm"},
        "USD",
    )
    after, notes = merged(dataset, sheet, {"Elm Inc": "Elm"}, rate=0.9)
    assert prices(after) == {**prices(dataset), ("Wax", "Elm"): [2.25], ("Wax", "Oak Ltd"): [2.52]}
    assert [offer.breaks[0].lead_time_days for offer in after.problem.portfolio.family["Wax"].offers] == [30, 7]
    assert notes == ["Left out, as you do not buy it under this name: Glue."]


def test_a_new_sheet_replaces_price_breaks_and_discounts_and_may_bring_a_bidder(dataset):
    after, notes = merged(dataset, "Item,Supplier,Price,Lead time\n007,Elm,1.6,9\n007,Oak Ltd,1.7,4\nWax,Yew,2,5")
    assert prices(after) == {**prices(dataset), ("007", "Elm"): [1.6], ("007", "Oak Ltd"): [1.7], ("Wax", "Yew"): [2]}
    assert notes == [
        "The sheet names no unit, so yours is taken: Wax (kg).",
        "The new prices are taken as net: the earlier discounts on them no longer apply.",
    ]


def test_a_new_bid_without_a_lead_time_takes_the_worst_and_says_so(dataset):
    after, notes = merged(dataset, "Item,Supplier,Price (per kg)\nWax,Yew,2")
    assert after.problem.portfolio.family["Wax"].offer("Yew").breaks[0].lead_time_days == 7
    assert notes == ["Lead time is not given for Yew on Wax, so the worst of the other bids is taken."]


@pytest.mark.parametrize(("name", "top"), [("Oak revised quote.csv", ""), ("Quote 17.csv", "Oak Ltd\n")])
def test_a_suppliers_own_sheet_is_offered_as_that_suppliers(dataset, name, top):
    upload = upload_of(((name, f"{top}Item,Price\n007,1.5\nWax,2.5"),))
    assert set(merging.strangers(dataset, upload).values()) <= {"Oak Ltd"}
    assert merging.strangers(dataset, upload) or upload.accepted().problem.portfolio.bidders == ["Oak Ltd"]


def test_an_answer_about_the_first_file_leaves_the_round_as_it_is(dataset):
    sheet = b"Item,Qty,Supplier,Price\nX,1,Oak,0.3\nX,1,Elm,3\nX,1,Ash,4\n"
    intake = Intake.of([File("bids.csv", sheet)], [])
    work = Work("", False, dataset, dataset.tables).uploading(intake)
    terms = returned.new_terms(filled_in(work.dataset, "Ash", change=lambda x: x.cell(7, 6, 2.5)), work.dataset)
    work = work.after_new_bids(lambda tables: returned.with_terms(tables, work.dataset, terms))
    work, _ = work.rereading(intake.with_answer("low-bids", "leave-out"))
    before = before_round(work.dataset, work.kept(f.OFFERS)).problem
    assert before.portfolio.bidders == ["Ash", "Elm"]
    assert price_moves(before, work.dataset.problem).rows == [["X", "Ash", "units", 4, 2.5, -0.375]]


def test_a_cut_by_the_current_supplier_is_a_saving_and_does_not_move_today():
    sheet = "Item,Qty (kg),Current supplier,Supplier,Price\nX,100,Oak,Oak,5\nX,100,Oak,Elm,4.5\nY,10,Elm,Elm,1"
    dataset = upload_of(sheet).accepted()
    work = Work("", False, dataset, dataset.tables)
    for price in (4, 3):
        new = merging.merge(work.dataset, upload_of(f"Item,Supplier,Price\nX,Oak,{price}"), {})
        work = work.after_new_bids(new.onto)
        assert solve(work.dataset.problem).saving == pytest.approx(100 * (5 - price))
    assert [row.get(f.CURRENT_PRICE) for row in work.draft[f.FAMILIES]] == [5, None]


def test_the_same_sheet_again_changes_nothing():
    sheet = "Item,Qty,Supplier,Price\nA,1,Oak,0.0296842395360202"
    dataset = upload_of(sheet).accepted()
    assert merged(dataset, sheet)[0].problem == dataset.problem


def test_a_price_per_piece_is_not_taken_for_one_per_kg(dataset):
    after, notes = merged(dataset, "Item,Qty,Unit,Supplier,Price\nWax,20,pcs,Elm,1")
    assert (prices(after), notes) == (prices(dataset), ["Left out, as its unit cannot be converted to yours: Wax."])


def test_a_round_can_bring_the_first_bid_for_an_item():
    book = {"Items": [["Item", "Qty"], ["A", 1], ["B", 2]], "Bids": [["Item", "Supplier", "Price"], ["A", "Oak", 5]]}
    after, _ = merged(upload_of(book).accepted(), "Item,Supplier,Price\nB,Oak,7")
    assert solve(after.problem).best.figures.spent == 5 + 14


def test_a_round_keeps_the_rules_and_its_first_bids_through_a_reload(dataset, tmp_path):
    work = Work("Bids", False, dataset, dataset.tables)
    work = work.after(lambda x: bid_choices.with_pin(x, dataset.catalogue, "Wax", "Elm", 100))
    for supplier, price in (("Oak Ltd", 1.5), ("Elm", 1.85)):
        new = returned.new_terms(filled_in(dataset, supplier, price), dataset)
        work = work.after_new_bids(lambda tables, new=new: returned.with_terms(tables, dataset, new))
    space = Workspace(Store(tmp_path / "store.sqlite"), Work("Bids", False, dataset, dataset.tables))
    space.put(work, "the new bids")
    space.sync()
    again = Workspace.open(space.store, space.id).work
    before = before_round(again.dataset, again.kept(f.OFFERS))
    assert [row[-2] for row in price_moves(before.problem, again.dataset.problem).rows] == [1.5, 1.85]
    assert before.keeps_rules and orders(solve(again.dataset.problem), "Wax") == {"Elm": 0.5}


def test_a_pin_or_a_rejection_replaces_what_it_contradicts(dataset):
    tables, names = dataset.tables, []
    for choice, *arguments in (
        (bid_choices.with_pin, "Wax", "Elm", 100),
        (bid_choices.with_pin, "007", "Elm", 40),
        (bid_choices.with_pin, "007", "Oak Ltd", 60),
        (bid_choices.with_pin, "Wax", "Oak Ltd", 100),
        (bid_choices.with_rejection, "007", "Elm"),
        (bid_choices.with_bid_open, "Wax", "Oak Ltd"),
    ):
        tables = choice(tables, dataset.catalogue, *arguments)
        names.append([rule.name for rule in validate(tables).problem.rules])
    assert names[3] == ["Use Elm for 007", "Use Oak Ltd for 007", "Use Oak Ltd for Wax"]
    assert names[5] == ["Use Oak Ltd for 007", "Reject Elm for 007"]


def test_feedback_tells_a_supplier_what_not_to_put_into_a_new_price():
    bids = [["Item", "Qty", "Supplier", "Price", "Transport cost"], ["Post", 10, "Oak", 5, 1], ["Post", 10, "Elm", 6]]
    tiers = [["Supplier", "From", "Discount (%)"], ["Oak", 20, 4]]
    dataset = upload_of({"Bids": bids, "Discounts": tiers}).accepted()
    oak, elm = (load_workbook(io.BytesIO(feedback_workbook(dataset, x))).active["A4"].value for x in ("Oak", "Elm"))
    assert "before your volume or package discounts. Any freight and fixed costs in your bid come on top" in oak
    assert "after any discount. Please" in elm


@pytest.mark.parametrize(("bid", "moved"), [("Oak,5,9", ["Post"]), ("Oak,3,2", []), ("Elm,4,9", [])])
def test_a_current_suppliers_new_lead_time_is_noticed(bid, moved):
    def problem_of(*bids):
        rows = {line[:3]: f"Post,10,Oak,{line}" for line in ("Oak,5,2", "Elm,4,2", *bids)}
        sheet = "\n".join(["Item,Qty,Current supplier,Supplier,Price,Lead time (days)", *rows.values()])
        return upload_of(sheet).accepted().problem

    assert todays_terms_moved(problem_of(), problem_of(bid)) == moved


def test_no_bid_in_a_round_says_that_the_earlier_bid_stays(dataset):
    sheet = "Item,Supplier,Price (EUR)\n007,Oak Ltd,1.5\n007,Elm,1.6\nWax,Oak Ltd,no bid\nWax,Elm,3.1"
    merged = merging.merge(dataset, upload_of(sheet), {})
    assert prices(validate(merged.tables))["Wax", "Oak Ltd"] == [3]
    assert any("stays and can still win: Oak Ltd on Wax." in note for note in merged.notes)


@pytest.mark.parametrize(
    ("cell", "typed", "problem"),
    [
        ("D7", "dozen", "has this bid in pcs"),
        ("C7", 2500, "you need 1,000"),
        ("E8", 2.5, "has 3 here"),
        ("H8", 2, "has 6 here"),
        ("K8", "withdrawn", "cannot be read"),
        ("G6", "New price (USD)", "your data is in EUR"),
    ],
)
def test_a_change_outside_the_yellow_cells_is_not_passed_over(dataset, cell, typed, problem):
    def change(sheet):
        sheet[cell] = typed

    with pytest.raises(InputError) as raised:
        returned.new_terms(filled_in(dataset, "Oak Ltd", 1.5, change=change), dataset)
    (issue,) = raised.value.issues
    assert issue.place.cell == cell
    assert problem in str(issue)


@pytest.mark.parametrize(
    ("lines", "prices"),
    [("Kale,5,9\nKale,50,30", [9, 30, 3]), ("Kale,50,30", [10, 40, 3]), ("Kale,50,30\nKale,5,9", [10, 40, 3])],
)
def test_a_new_price_goes_to_one_of_two_lines_of_a_name_only_if_it_is_plain_which(lines, prices):
    dataset = upload_of("Item,Qty,Oak,Elm\nKale,5,10,11\nKale,50,40,41\nLeek,5,4,5").accepted()
    rows = (f"{line},99" for line in [*lines.split("\n"), "Leek,5,3"])
    merged = merging.merge(dataset, upload_of("\n".join(["Item,Qty,Oak,Elm", *rows])), {})
    assert [row.get(f.PRICE) for row in merged.tables[f.OFFERS] if row.get(f.SUPPLIER) == "Oak"] == prices
    assert any("several lines" in note for note in merged.notes) == (prices[0] == 10)


def test_a_new_shipping_charge_is_not_passed_over_without_a_word():
    quotes = "Item,Qty,Oak,Elm\nPost,10,5,6\nShipping,1,50,{}"
    merged = merging.merge(upload_of(quotes.format(5)).accepted(), upload_of(quotes.format(9)), {})
    assert [note.partition(" is not")[0] for note in merged.notes] == ["The new charge on the whole quote of Elm"]


@pytest.mark.parametrize(
    ("line", "answers"), [("Wax,Oak Ltd,withdrawn,", {"bad-price": "leave-out"}), ("Wax,Oak Ltd,3,Withdrawn", {})]
)
def test_a_bid_that_a_round_takes_back_no_longer_wins(dataset, line, answers):
    sheet = f"Item,Supplier,Price (EUR),Status\n007,Oak Ltd,1.5,valid\n007,Elm,1.6,valid\n{line}"
    assert orders(solve(dataset.problem), "Wax").keys() == {"Oak Ltd"}
    new = merging.merge(dataset, upload_of(sheet, **answers), {})
    assert orders(solve(validate(new.tables).problem), "Wax").keys() == {"Elm"}
    assert "The sheet takes these bids back, so they are removed: Oak Ltd on Wax." in new.notes


def test_a_withdrawn_line_of_a_repeated_item_removes_no_bid():
    dataset = upload_of(
        "Line,Item,Qty,Supplier,Price\n1,Post,5,Oak,1\n1,Post,5,Elm,2\n2,Post,7,Oak,3\n2,Post,7,Elm,4"
    ).accepted()
    sheet = "Item,Supplier,Price,Status\nPost,Oak,3,withdrawn\nPost,Elm,3.5,valid"
    assert len(dataset.catalogue.listed) == 2
    assert len(merging.merge(dataset, upload_of(sheet), {}).tables[f.OFFERS]) == 4


def test_what_a_round_assumed_stays_with_the_plan_until_its_file_comes_again():
    intake = Intake.of([File("Bids.csv", b"Item,Qty,Supplier,Price\nPost,5,Oak,1\nPost,5,Elm,2\n")], ())
    dataset = intake.upload.accepted()
    work = Work("", False, dataset, dataset.tables).uploading(intake).after(lambda tables: tables)
    work = work.noting_round("Second.csv", ["Per pack? Assumed: No."], ["Left out: Rail."])
    for kept in (work, work.rereading(intake)[0]):
        assert [x.partition(" To change")[0] for x in kept.assumptions] == [
            "New bids from “Second.csv”: Per pack? Assumed: No."
        ]
        assert "New bids from “Second.csv”: Left out: Rail." in kept.notes
    again = work.noting_round("Second.csv", [], [])
    assert again.assumptions == () and not any("Second.csv" in x for x in again.notes)


THIRDS = "Item,Qty,Supplier,Price\nCup,90,Oak,{}\nCup,90,Elm,{}"


def test_a_sheet_saved_with_fewer_digits_changes_only_the_bid_that_moved():
    dataset = upload_of(THIRDS.format(16.82 / 96, 2 / 3)).accepted()
    after, _ = merged(dataset, THIRDS.format("0.175208333333333", 0.6666))
    assert [row[1] for row in price_moves(dataset.problem, after.problem).rows] == ["Elm"]


def test_a_price_copied_into_the_feedback_with_fewer_digits_is_no_change():
    dataset = upload_of(THIRDS.format(16.82 / 96, 2 / 3)).accepted()
    sheets = filled_in(dataset, "Oak", change=lambda sheet: sheet.cell(7, 6, 0.175208333333333))
    terms = returned.new_terms(sheets, dataset)
    assert [list(own) for own in terms.values()] == [[f.PRICE]]
    after = validate(returned.with_terms(dataset.tables, dataset, terms))
    assert not price_moves(dataset.problem, after.problem).rows


def test_a_price_that_comes_back_with_other_last_digits_has_not_moved():
    before, after = (upload_of(THIRDS.format(*prices)).accepted() for prices in ((57.23, 60), (79.11 - 21.88, 59)))
    assert 79.11 - 21.88 != 57.23
    assert [row[1] for row in price_moves(before.problem, after.problem).rows] == ["Elm"]


@pytest.mark.parametrize(("price", "said"), [(1.6, "Elm on Wax (-50%)"), (6.4, "Elm on Wax (+100%)"), (2.4, None)])
def test_a_steep_move_may_be_for_another_unit(dataset, price, said):
    """Elm's wax was 3.20."""
    merged = merging.merge(dataset, upload_of(f"Item,Supplier,Price\nWax,Elm,{price}"), {})
    warning = steep_moves(dataset.problem, validate(merged.tables).problem)
    assert said in warning if said else warning == ""
