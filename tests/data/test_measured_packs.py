"""Packs that hold a weight or a volume, in an upload and in a later round. All data are synthetic."""

import pytest

from data.export.quoted import AsQuoted
from data.rounds import merging
from data.validation.dataset import validate
from model.solve import solve
from model.verify.lines import all_order_lines
from tests.support.buying import check_one_question, purchase, upload_of

# The need and its unit; a small dear pack and its price; and a large one at 14.50, with how many of it the need takes.
NEEDS = [
    (300, "litre", ("750 ml", 4.5), "2.5 L", 120),
    (300, "l", (".75 l", 4.5), "2,5 litres", 120),
    (300_000, "ml", ("1 l", 6), "2500 ml", 120),
    (300, "kg", ("500 g", 0.6), "12.5 kg bag", 24),
    (0.3, "t", ("0.5 kg", 0.6), "12.5kg", 24),
    (300, "l", ("750\N{NO-BREAK SPACE}ml", 4.5), "2.5\N{NARROW NO-BREAK SPACE}l", 120),
    (300, "gal", ("1 gal", 6), "2.5 gal", 120),
]
PRICES = ["Price", "Price per pack"]


def as_a_list(need, unit, small, large, price):
    bids = [["Soap", need, unit, "Oak", *small], ["Soap", need, unit, "Elm", large, 14.5]]
    return [["Item", "Qty", "Unit", "Supplier", "Pack size", price], *bids]


def among_pieces(need, unit, small, large, price):
    return [
        [None, None, None, "Oak", None, "Elm", None],
        ["Item", "Qty", "Unit", "Pack size", price, "Pack size", price],
        ["Soap", need, unit, *small, large, 14.5],
        ["Swab", 200, "each", 100, 2, 200, 3],
    ]


def on_two_sheets(need, unit, small, large, price):
    bids = [["Item", "Supplier", "Pack size", price], ["Soap", "Oak", *small], ["Soap", "Elm", large, 14.5]]
    return {"Bids": bids, "Demand": [["Item", "Qty", "Unit"], ["Soap", need, unit]]}


def soap_order(dataset):
    lines = all_order_lines(dataset.problem, solve(dataset.problem).best.plan)
    return next(line for line in lines if line.family.name == "Soap")


def soap_as_quoted(dataset):
    pack = AsQuoted(dataset).pack_of(soap_order(dataset))
    return pytest.approx((pack.packs, pack.price))


@pytest.mark.parametrize("price", PRICES)
@pytest.mark.parametrize("layout", [as_a_list, among_pieces, on_two_sheets])
@pytest.mark.parametrize(("need", "unit", "small", "large", "packs"), NEEDS)
def test_a_packs_contents_are_counted_in_the_unit_of_the_quantity(need, unit, small, large, packs, layout, price):
    upload = upload_of(layout(need, unit, small, large, price))
    assert [x.assumed for x in upload.questions] == ["per-pack"]
    assert purchase(upload) == (pytest.approx(packs * 14.5 + 3 * (layout is among_pieces)), "Elm")
    assert soap_as_quoted(upload.accepted()) == (packs, 14.5)


@pytest.mark.parametrize("layout", [as_a_list, among_pieces, on_two_sheets])
def test_a_weight_is_not_taken_for_a_volume(layout):
    assert upload_of(layout(300, "l", ("2 kg", 6), "5 kg", "Price")).dataset is None
    assert upload_of(layout(300, "l", ("2 kg", 6), "5 l", "Price per pack")).dataset is None


def after_round(first, sheet):
    merged = merging.merge(upload_of(first).accepted(), upload_of(sheet), {})
    return validate(merged.tables), merged


@pytest.mark.parametrize("price", PRICES)
@pytest.mark.parametrize("is_a_matrix", [False, True])
@pytest.mark.parametrize(("need", "unit", "small", "large", "packs"), NEEDS)
def test_a_round_may_bring_a_pack_in_another_measure(need, unit, small, large, packs, is_a_matrix, price):
    """Oak now offers the large pack too, for 12."""
    sheet = [["Item", "Supplier", "Pack size", price], ["Soap", "Oak", large, 12]]
    if is_a_matrix:
        header = ["Item", "Pack size", price, "Pack size", price]
        sheet = [[None, "Oak", None, "Elm", None], header, ["Soap", large, 12, large, 14]]
    dataset, _ = after_round(as_a_list(need, unit, small, large, "Price"), sheet)
    assert soap_order(dataset).supplier == "Oak"
    assert soap_as_quoted(dataset) == (packs, 12)


@pytest.mark.parametrize(("size", "packs"), [("500 g", 20), ("2.5 kg", 4)])
def test_a_round_is_scaled_to_the_weight_of_the_buyers_pack(size, packs):
    first = "Item,Qty (cases),Our pack,Supplier,Pack size,Price\nSoap,10,1 kg,Oak,1 kg,90\nSoap,10,1 kg,Elm,2 kg,190"
    dataset, _ = after_round(first, f"Item,Supplier,Pack size,Price\nSoap,Elm,{size},8")
    assert soap_as_quoted(dataset) == (packs, 8)
    _, merged = after_round(first, "Item,Supplier,Pack size,Price\nSoap,Elm,2 l,8")
    assert (merged.bids, merged.notes) == (0, ["Left out, as its unit cannot be converted to yours: Soap."])


@pytest.mark.parametrize(("new", "for_a_pack", "guess"), [(14, 14, "as quoted before"), (5, 12.5, "one of your unit")])
def test_a_bare_new_price_is_for_what_brings_it_nearer_to_the_last(new, for_a_pack, guess):
    """The last was 14.50 for 2.5 l, or 5.80 for one."""
    first = as_a_list(300, "l", ("750 ml", 4.5), "2.5 l", "Price")
    dataset, merged = after_round(first, f"Item,Supplier,New price\nSoap,Elm,{new}")
    assert soap_as_quoted(dataset) == (120, for_a_pack)
    assert guess in merged.guesses[0]


@pytest.mark.parametrize("header", ["Net Weight Per Case (lbs.)", "Case weight (lb)", "Pack size (lb)"])
@pytest.mark.parametrize(
    ("quantity", "need", "cost"),
    [("Qty (cases)", 30, 30 * 14), ("Qty (lb)", 600, 20 * 21), ("Qty (kg)", 600 * 0.45359237, 20 * 21)],
)
def test_a_weight_per_case_that_differs_is_a_pack_size(header, quantity, need, cost):
    """Elm's 30 lb for 21 are 14 for the 20 lb that Oak sells at 16."""
    upload = upload_of(f"Item,{quantity},Supplier,{header},Case price\nHash,{need},Oak,20,16\nHash,{need},Elm,30,21")
    assert [x.id for x in upload.questions] == ["pack-size-D"]
    assert purchase(upload) == (pytest.approx(cost), "Elm")


def test_a_weight_per_case_in_a_bid_matrix_is_a_pack_size():
    sheet = ",,Oak,,Elm,\nItem,Qty (cases),Case weight (lb),Price,Case weight (lb),Price\nHash,30,20,16,30,21"
    assert purchase(upload_of(sheet)) == (pytest.approx(30 * 14), "Elm")


def salt(quantity, price, elm="25 kg,24"):
    return f"Item,{quantity},Supplier,Pack size,{price}\nSalt,100,Oak,25 kg,20\nSalt,100,Elm,{elm}"


@pytest.mark.parametrize(
    ("quantity", "price"),
    [
        ("Qty (bags)", "Unit price"),
        ("Qty (bags)", "Price per bag"),
        ("Qty (drums)", "Price per drum"),
        ("Qty (ea)", "Unit price"),
        ("Qty (ea)", "Price each"),
        ("Qty", "Price each"),
    ],
)
def test_what_is_counted_beside_a_weight_is_packs(quantity, price):
    assert purchase(upload_of(salt(quantity, price))) == (100 * 20, "Oak")
    assert purchase(upload_of(salt(quantity, price, elm="50 kg,38"))) == (50 * 38, "Elm")


def test_a_bare_quantity_counts_packs_of_one_weight_and_waits_beside_several():
    assert purchase(upload_of(salt("Qty", "Price"))) == (100 * 20, "Oak")
    costs = {"usual-pack": 50 * 38, "per-pack": 2 * 38}
    check_one_question(salt("Qty", "Price", elm="50 kg,38"), "pack-size-D", None, costs)


@pytest.mark.parametrize("others", ["", "\nCup,10,Oak,100,0.1"])
@pytest.mark.parametrize("reading", [{}, {"pack_size_D": "per-piece"}])
def test_a_weight_is_no_number_of_pieces(others, reading):
    upload = upload_of(salt("Qty (cases)", "Price each") + others, **reading)
    assert upload.dataset is None and upload.questions[0].id == "units-differ"


@pytest.mark.parametrize(("price", "in_a_bag"), [("Price per kg", 25), ("Price per 100 kg", 0.25), ("Price/g", 25_000)])
def test_a_price_by_weight_is_multiplied_once_by_the_weight_of_a_pack(price, in_a_bag):
    upload = upload_of(salt("Qty (bags)", price, elm="50 kg,24"))
    assert [(x.id, x.assumed) for x in upload.questions] == [("pack-size-D", "per-piece")]
    assert purchase(upload) == (pytest.approx(100 * in_a_bag * 20), "Oak")


def test_a_capital_m_is_taken_for_neither_metres_nor_a_thousand():
    upload = upload_of("Item,Qty (cases),Supplier,Pack size,Price\nCup,10,Oak,5M,30\nCup,10,Elm,5M,35")
    assert [x.id for x in upload.questions] == ["unreadable-packs"]
    assert purchase(upload) == (300, "Oak") and not upload.packs


@pytest.mark.parametrize("pack", ["Bag", "Drum"])
@pytest.mark.parametrize("others", ["", "\nSeed,Elm,30 lb,18"])
def test_a_short_round_keeps_its_weights_although_they_do_not_differ(pack, others):
    """Oak's 30 lb for 17 are dearer by the pound than Elm's first bid, and than its own 40 lb for 20."""
    headers = f"Supplier,{pack} weight,Price per {pack}"
    first = f"Item,Qty ({pack}s),{headers}\nSeed,30,Oak,40 lb,20\nSeed,30,Elm,50 lb,24"
    dataset, merged = after_round(first, f"Item,{headers}\nSeed,Oak,30 lb,17{others}")
    assert dataset.problem.portfolio.family["Seed"].offer("Oak").breaks[0].price == pytest.approx(17 / 30 * 40)
    assert not merged.guesses


def test_a_pack_that_is_converted_again_is_no_new_pack():
    sheet = "Item,Qty (bags),Supplier,Pack size,Price\nSeed,30,Oak,50 lb,20\nSeed,30,Ash,40 lb,18\nSeed,30,Elm,25 kg,24"
    _, merged = after_round(sheet, sheet.replace(",24", ",23"))
    assert not [note for note in (*merged.notes, *merged.guesses) if "55.1" in note]


def test_a_far_larger_pack_at_the_same_price_is_asked_about():
    sheet = "Item,Qty (cases),Supplier,Pack size (lb),Price\nBeef,10,Oak,30,90\nBeef,10,Elm,15,48\nBeef,10,Ash,3125,99"
    reading = {"pack_size_D": "usual-pack"}
    assert [(x.id, x.assumed) for x in upload_of(sheet, **reading).questions] == [("odd-packs", None)]
    assert purchase(upload_of(sheet, odd_packs="leave-out", **reading)) == (10 * 90 / 2, "Oak")
    assert purchase(upload_of(sheet, odd_packs="keep", **reading)) == (pytest.approx(10 * 99 * 30 / 3125), "Ash")
