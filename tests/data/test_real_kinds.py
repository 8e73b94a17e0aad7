"""Each way in which real bid sheets differ from a clean one, in at least two shapes. All data are synthetic.

A case gives its sheet, the purchase cost by arithmetic, the winners, and the questions that are left open.
"""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from data import fields as f
from tests.support.buying import check_one_question, purchase, upload_of
from tests.support.sheets import Styled, xlsx

TAB = [
    ["Depot yard", None, None, "Oak Ltd", None, "Elm Ltd", None, "Engineer's Estimate"],
    [None, None, None, "12 Mill Road", None, "4 Quay Street"],
    [None, None, None, "Quote no. 1182", None, "Quote no. 77"],
    [],
    ["Item", "Qty", "Unit", *["Unit Price", "Total"] * 3],
    ["Post", 20, "EA", 11, 220, 12, 240, 5, 100],
    ["Wire", 300, "LF", 2, 600, 1.5, 450, 1, 300],
    ["Total", None, None, None, 820, None, 690, None, 400],
]

UNAIDED = {
    "names far above the headers": (TAB, 670, "Elm Ltd Oak Ltd"),
    "names under a row of labels": (
        """,,Bidder 1,,Bidder 2,
        ,,Oak,,Elm,
        ,,"Salem, OR",,"Bend, OR",
        Pos,Menge,EP,GP,EP,GP
        1,20,11,220,12,240
        2,300,2,600,1.5,450""",
        670,
        "Elm Oak",
    ),
    "groups in an unknown language, by arithmetic": (
        """,,Oak,,Elm,
        Wat,Aantal,Prijs,Bedrag,Prijs,Bedrag
        Paal,20,11,220,12,240
        Draad,300,2,600,1.5,450""",
        670,
        "Elm Oak",
    ),
    "groups under abbreviations": (
        """,,Oak,,,Elm,,
        Part,Qty,Stock,Unit$,Ext$,Stock,Unit$,Ext$
        R1,100,900,0.5,50,400,0.4,40
        R2,10,900,2,20,700,3,30""",
        60,
        "Elm Oak",
    ),
    "groups with the name as a suffix": (
        "sku,qty,price_oak,total_oak,price_elm,total_elm\nR1,100,0.5,50,0.4,40\nR2,10,2,20,3,30",
        60,
        "elm oak",
    ),
    "groups that name the supplier in each row": (
        "Item,Qty,Vendor 1,Price 1,Vendor 2,Price 2\nPost,20,Oak,11,Elm,12\nWire,300,Ash,2,Oak,1.5",
        670,
        "Oak",
    ),
    "a second schedule with the bidders in another order": (
        "Item,Qty,Oak,Elm\nPost,20,11,12\nSchedule B\nItem,Qty,Elm,Oak\nWire,300,2,1.5",
        670,
        "Oak",
    ),
    "totals alone": ("Item,Qty,Supplier,Total\nPost,20,Oak,220\nPost,20,Elm,240", 220, "Oak"),
    "a lump sum with no unit price": (
        ",,Oak,,Elm,\nItem,Qty,Price,Total,Price,Total\nSetup,1,,900,,800\nPost,20,11,220,12,240",
        1020,
        "Elm Oak",
    ),
    "mixed units in a matrix": ("Item,Qty,UoM,Oak,Elm\nSurvey,8,hours,90,95\nSand,40,t,31,30", 1920, "Elm Oak"),
    "mixed units in a list": (
        "Item,Qty,Unit,Vendor,Price\nOil,200,litres,Oak,3\nSalt,50,kg,Oak,2\nSalt,0.05,t,Elm,1800",
        690,
        "Elm Oak",
    ),
    "an unbid item in a matrix": ("Item,Qty,Oak,Elm\nEarthworks\nPost,20,11,12\nGate,2,-,no bid", 220, "Oak"),
    "a blank price in a list": (
        "Item,Qty,Vendor,Price\nFENCING\nPost,20,Oak,11\nPost,20,Elm,\nGate,2,Elm,n/a",
        220,
        "Oak",
    ),
    "headers by their words": (
        "material_id,Quoted Vendor Name,qty_needed,Final Unit Price\nM1,Oak,20,11\nM1,Elm,20,12",
        220,
        "Oak",
    ),
    "French headers": (
        "Désignation;Qté;Fournisseur;Prix unitaire HT\nPoteau;20;Oak;11,50\nPoteau;20;Elm;12",
        230,
        "Oak",
    ),
    "Portuguese headers": (
        "Descrição;Qtde;Fornecedor;Valor Unitário\nPoste;20;Oak;R$ 11,50\nPoste;20;Elm;12",
        230,
        "Oak",
    ),
    "a maker beside the seller": (
        "Part,Qty,Manufacturer,Vendor name,Price\nFuse,5,Zed,Oak,2\nFuse,5,Yew,Elm,3",
        10,
        "Oak",
    ),
    "a maker under each supplier": (
        ",,Oak,,Elm,\nPart,Qty,Manufacturer,Price,Manufacturer,Price\nFuse,5,Zed,2,Zed,3",
        10,
        "Oak",
    ),
    "an estimate under an abbreviation": ("Item,Qty,EE,Oak,Elm\nPost,20,9,11,12", 220, "Oak"),
    "a project and a bidder's position": (
        "Item,Qty,Bidder,Price,Pos,ProjectID\n"
        + "".join(f"I{n},{q},Oak,2,1,P{q}\nI{n},{q},Elm,3,2,P{q}\n" for n in range(8) for q in (1, 4)),
        80,
        "Oak",
    ),
    "Unit and Ext, with words for no bid": (
        ",,Oak,,Elm,,Ash,\nItem,Qty,Unit,Ext,Unit,Ext,Unit,Ext\n"
        "Post,20,11,220,No Bid,,N/B,\nWire,300,2,600,1.5,450,N/B,",
        670,
        "Elm Oak",
    ),
    "price breaks side by side": (
        "Item,Qty,Vendor,1-99,100-499,500+\nPin,150,Oak,5,4,3.9\nPin,150,Elm,4.5,4.2,\nCap,10,Oak,5,4,3\nCap,10,Elm,4,,",
        640,
        "Elm Oak",
    ),
    "price breaks after the word price": (
        "Item,Qty,Vendor,Price @ 1,Price @ 100\nPin,150,Oak,5,4\nPin,150,Elm,4.5,4.2",
        600,
        "Oak",
    ),
    "a tax rate in the header": (",,Oak,Elm\nConcepto,Cant,P.U. sin IVA,P.U. con IVA 16%\nSaw,10,105,116", 1000, "Elm"),
    "a source and a county beside the seller": (
        "Part,Qty,Source,Bidder,County,Price\nFuse,5,web,Oak,Kent,2\nFuse,5,mail,Elm,Avon,3",
        10,
        "Oak",
    ),
    "an estimate in a list": ("Item,Qty,Vendor,Price\nPost,20,Eng Est,5\nPost,20,Oak,11\nPost,20,Elm,12", 220, "Oak"),
    "a budget beside bare names": ("Item,Qty,Budget,Oak,Elm,Lowest\nPost,20,9,11,12,11", 220, "Oak"),
    "a pack that the total settles": (
        "Item,Qty,Vendor,Price,Case pack,Total\nPen,600,Oak,1,1,600\nPen,600,Elm,9,12,450",
        450,
        "Elm",
    ),
    "a pack in the unit": ("Item,Qty,Unit,Vendor,Price\nPen,600,each,Oak,1\nPen,50,box of 12,Elm,9", 450, "Elm"),
    "a conversion factor": (
        "Item,Vendor,Qty,UOM,UOM factor,Price\nNail,Oak,2000,pcs,1,0.05\nNail,Elm,4,Box,500,20",
        80,
        "Elm",
    ),
    "a discount in a list": ("Item,Qty,Vendor,Price,Rabatt %\nDesk,10,Oak,100,\nDesk,10,Elm,120,25", 900, "Elm"),
    "a discount in a matrix": (
        [
            [None, None, "Oak", None, "Elm"],
            ["Item", "Qty", *["Price", "Discount"] * 2],
            ["Desk", 10, 100, None, 120, Styled(0.25, "0%")],
        ],
        900,
        "Elm",
    ),
    "a discount that the total shows to be an amount": (
        "Item,Qty,Vendor,Price,Discount,Total\nDesk,10,Oak,200,0,2000\nDesk,10,Elm,220,25,1950",
        1950,
        "Elm",
    ),
    "0 in a matrix": ("Item,Qty,Oak,Elm\nPost,20,11,0.00\nWire,300,2,1.5", 670, "Elm Oak"),
    "0 in a list": ("Item,Qty,Vendor,Price\nPost,20,Oak,11\nPost,20,Elm,0", 220, "Oak"),
    "a rejected quote": ("Item,Qty,Vendor,Price,Status\nPost,20,Oak,11,Withdrawn\nPost,20,Elm,12,Valid", 240, "Elm"),
    "freight per order, by the total": (
        "Item,Qty,Vendor,Price,Freight,Total\nBin,100,Oak,2,50,250\nBin,100,Elm,2.2,0,220",
        220,
        "Elm",
    ),
    "freight per order, by its header": (
        "Item,Qty,Vendor,Price,Shipping per order\nBin,100,Oak,2,15\nBin,100,Elm,2.2,0",
        200,
        "Oak",
    ),
    "a minimum above the need": ("Item,Qty,Vendor,Price,MOQ\nPin,30,Oak,1,50\nPin,30,Elm,0.6,100", 50, "Oak"),
    "the same in a matrix": ("Item,Qty,Oak price,Oak MOQ,Elm price,Elm MOQ\nPin,30,1,50,0.6,100", 50, "Oak"),
    "an incumbent that did not bid": (
        "Item,Qty,Current vendor,Last price,Vendor,Price\nFilm,100,Ash,1,Oak,2\nFilm,100,Ash,1,Elm,3",
        200,
        "Oak",
    ),
    "the same beside bare names": ("Item,Qty,Incumbent,Current price,Oak,Elm\nFilm,100,Ash,1,2,3", 200, "Oak"),
    "a blank corner": (",Quantity,Oak,Elm\nPost,20,11,12\nWire,300,2,1.5", 670, "Elm Oak"),
    "suppliers down the side": (",Post,Wire\nQuantity,20,300\nOak,11,2\nElm,12,1.5", 670, "Elm Oak"),
    "a list on its side": ("Item,Post,Post\nQty,20,20\nVendor,Oak,Elm\nPrice,11,12", 220, "Oak"),
    "one item on two lines": (
        "Line,Item,Qty,Vendor,Price\n1,Tape,8,Oak,10\n1,Tape,8,Elm,11\n2,Tape,8,Oak,13\n2,Tape,8,Elm,12",
        176,
        "Elm Oak",
    ),
    "one item at two sites": ("Item,Plant,Qty,Oak,Elm\nTape,North,8,10,11\nTape,South,8,13,12", 176, "Elm Oak"),
    "demand by site, quotes for the item": (
        {
            "Needs": [["Item", "Site", "Qty"], ["Tape", "North", 8], ["Tape", "South", 2]],
            "Quotes": [["Item", "Vendor", "Price"], ["Tape", "Oak", 10], ["Tape", "Elm", 11]],
        },
        100,
        "Oak",
    ),
    "one code for two items": ("Code,Description,Qty,Oak,Elm\n21,Saw kerb,5,3,4\n21,Lift kerb,5,7,6", 45, "Elm Oak"),
    "tax in one quote": (
        "Item,Qty,Vendor,Price,MwSt %,inkl. MwSt\nSaw,10,Oak,105,19,nein\nSaw,10,Elm,119,19,ja",
        1000,
        "Elm",
    ),
    "tax in one supplier's header": (
        ",,,Oak,Elm\nItem,Qty,VAT %,Price excl. VAT,Price incl. VAT\nSaw,10,20,105,120",
        1000,
        "Elm",
    ),
    "sheets joined by an id": (
        {
            "Prices": [["Vendor", "Ref", "Price"], ["Oak", 1, 11], ["Elm", 1, 12], ["Elm", 2, 1.5]],
            "Sheet2": [["Ref", "Volume"], [2, 300], [1, 20]],
            "Sheet3": [["Ref", "Description", "Baseline price"], [1, "Post", 13], [2, "Wire", 2]],
        },
        670,
        "Elm Oak",
    ),
    "a blank form beside the bids": (
        {"Form": [["Item", "Qty", "Unit Price", "Total"], ["Post", 20], ["Wire", 300]], "Tab": TAB},
        670,
        "Elm Ltd Oak Ltd",
    ),
    "quotes in one file, demand in another": (
        (("q.csv", "sku,vendor,price\nPost,Oak,11\nPost,Elm,12\nGate,Elm,90"), ("d.csv", "sku,qty\nPost,20\nGate,1")),
        310,
        "Elm Oak",
    ),
    "a labelled file from each supplier": (
        (
            ("1.csv", "Supplier: Oak\nItem,Qty,Price\nPost,20,11\nWire,300,2"),
            ("2.xlsx", [["Vendor", "Elm"], [], ["Item", "Qty", "Price"], ["Wire", 300, 1.5], ["Post", 20, 12]]),
        ),
        670,
        "Elm Oak",
    ),
    "one supplier's table under another's": (
        "Supplier: Oak\nItem,Qty,Price\nPost,20,11\nWire,300,2\n"
        "Supplier: Elm\nItem,Qty,Price\nPost,20,12\nWire,300,1.5",
        670,
        "Elm Oak",
    ),
    "a sheet for each item": (
        {
            "Post": [["Vendor", "Qty", "Price"], ["Oak", 20, 11], ["Elm", 20, 12]],
            "Wire": [["Vendor", "Qty", "Price"], ["Oak", 300, 2], ["Elm", 300, 1.5]],
        },
        670,
        "Elm Oak",
    ),
    "ditto marks": ('Item;Qty;Vendor;Price\nPost;20;Oak;12\n";20;Elm;11\nWire;300;Oak;2', 820, "Elm Oak"),
    "thousands that the total settles": (
        'Item,Qty,Vendor,Price,Total\nPost,"2,000",Oak,3,6000\nPost,"2,000",Elm,4,8000',
        6000,
        "Oak",
    ),
}


@pytest.mark.parametrize("name", UNAIDED)
def test_right_with_no_question(name):
    content, cost, winners = UNAIDED[name]
    upload = upload_of(content)
    assert (purchase(upload), [question.id for question in upload.questions]) == ((cost, winners), [])


HISTORY = "Date,Item,Vendor,Qty,Price\n2026-03-01,Soap,Oak,10,3\n2026-01-01,Soap,Oak,30,2\n2026-02-01,Soap,Elm,20,2.5"
LOW = "Item,Qty,Oak,Elm,Ash\nBox,100,0.59,0.061,0.55\nLid,10,1,2,2"

# The sheet, its one question, the assumed answer, and then the purchase cost under each answer.
ASKED = {
    "a price list": ("sku,vendor,price\nA,Oak,2\nA,Elm,3\nB,Elm,5", "no-quantity", "one-each", {"one-each": 7}),
    "a price matrix": ("Item,Oak,Elm\nA,2,3\nB,6,5", "no-quantity", "one-each", {"one-each": 7}),
    "a line without a quantity": (
        "Item,Qty,Oak,Elm\nPost,20,11,12\nDelivery,,40,30",
        "no-quantity",
        "leave-out",
        {"leave-out": 220, "one-each": 250},
    ),
    "a history by date": (HISTORY, "history", "history", {"history": 60 * 2.5}),
    "a history by order number": (
        "PO No,Item,Vendor,Qty,Price\n1,Soap,Oak,10,2\n2,Soap,Elm,10,2.5\n3,Soap,Oak,10,3",
        "history",
        "history",
        {"history": 30 * 2.5},
    ),
    "a pack size": (
        "Item,Qty,Vendor,Price,Units per box\nPen,600,Oak,1,1\nPen,600,Elm,9,12",
        "pack-size-E",
        "per-pack",
        {"per-pack": 450, "per-unit": 600},
    ),
    "a pack size where the price is plainly for one": (
        "Item,Qty,Vendor,Price,Pack\nPen,600,Oak,1,10/box\nPen,600,Elm,1.1,50/box",
        "pack-size-E",
        "per-unit",
        {"per-unit": 600, "per-pack": 13.2},
    ),
    "a discount of 0.25": (
        "Item,Qty,Vendor,Price,Discount\nDesk,10,Oak,100,0\nDesk,10,Elm,120,0.25",
        "discount-E",
        "fraction",
        {"fraction": 900, "percent": 1000, "in-price": 1000},
    ),
    "an expired quote": (
        "Item,Qty,Vendor,Price,Gültig bis\nPost,20,Oak,11,31.01.2001\nPost,20,Elm,12,31.01.2999",
        "expired",
        "leave-out",
        {"leave-out": 240, "keep": 220},
    ),
    "the same, as a date cell": (
        [
            ["Item", "Qty", "Vendor", "Price", "Expiry"],
            ["Post", 20, "Oak", 11, Styled(36000, "yyyy-mm-dd")],
            ["Post", 20, "Elm", 12],
        ],
        "expired",
        "leave-out",
        {"leave-out": 240, "keep": 220},
    ),
    "every quote expired": (
        "Item,Qty,Vendor,Price,Valid to\nPost,20,Oak,11,2001-01-31\nPost,20,Elm,12,5 May 2001",
        "all-expired",
        "keep",
        {"keep": 220},
    ),
    "an unknown status": (
        "Item,Qty,Vendor,Price,Status\nPost,20,Oak,11,On hold\nPost,20,Elm,12,Active",
        "status",
        "keep",
        {"keep": 220, "without-onhold": 240},
    ),
    "freight of unknown kind": (
        "Item,Qty,Vendor,Price,Shipping\nBin,100,Oak,2,15\nBin,100,Elm,2.2,0",
        "freight-E",
        "per-order",
        {"per-order": 200, "per-unit": 220},
    ),
    "a tax rate alone": (
        "Item,Qty,Vendor,Price,VAT %\nSaw,10,Oak,110,10\nSaw,10,Elm,120,25",
        "tax-E",
        "net",
        {"net": 1100, "included": 960, "add": 1210},
    ),
    "tax without a rate": (
        "Item,Qty,Vendor,Price,VAT\nSaw,10,Oak,105,excl\nSaw,10,Elm,120,incl",
        "tax-rate",
        None,
        {"20": 1000, "leave-out": 1050},
    ),
    "two currencies": (
        "Item,Qty,Vendor,Price,Currency\nSaw,10,Oak,100,USD\nSaw,10,Elm,90,EUR",
        "rate-EUR",
        None,
        {"1.05": 945, "1.2": 1000, "leave-out": 1000},
    ),
    "an unused column of money": (
        "Item,Qty,Vendor,Price,Customs duty\nSaw,10,Oak,100,20\nSaw,10,Elm,110,0",
        "column-E",
        "ignore",
        {"ignore": 1000, "percent-on": 1100, "off-each": 800},
    ),
    "the same for each supplier": (
        ",,Oak,,Elm,\nItem,Qty,Price,Rebate,Price,Rebate\nSaw,10,100,1,110,20",
        "column-D",
        "ignore",
        {"ignore": 1000, "percent-off": 880},
    ),
    "a slip in a matrix": (LOW, "low-bids", "keep", {"keep": 16.1, "leave-out": 65}),
    "a slip in a list": (
        "Item,Qty,Vendor,Price\nBox,10,Oak,59\nBox,10,Elm,6\nBox,10,Ash,55",
        "low-bids",
        "keep",
        {"keep": 60, "leave-out": 550},
    ),
    "blank lead times in a list": (
        "Item,Qty,Vendor,Price,Lead time\nPump,2,Oak,50,\nPump,2,Elm,70,20",
        "blank-lead_time",
        "worst",
        {"worst": 100, "ignore": 100, "leave-out": 140},
    ),
    "a lead time in words in a matrix": (
        "Item,Qty,Oak price,Oak lead time,Elm price,Elm lead time\nPump,2,50,ask us,70,20",
        "blank-lead_time",
        "worst",
        {"worst": 100, "leave-out": 140},
    ),
    "lines that each have one bidder": (
        "Pos,Item,Qty,Vendor,Price\n10,Tape,8,Oak,10\n20,Tape,8,Elm,12",
        "lines",
        "one",
        {"one": 80, "separate": 176},
    ),
    "an item twice in a matrix": (
        "Item,Qty,Oak,Elm\nTape,8,10,11\nTape,8,13,12",
        "repeated-lines",
        "separate",
        {"separate": 176, "lowest": 80},
    ),
    "an unreadable price": (
        "Item,Qty,Oak,Elm\nPost,20,see letter,12\nWire,300,2,1.5",
        "bad-price",
        None,
        {"leave-out": 690},
    ),
    "a total that is not quantity times price": (
        "Item,Qty,Vendor,Price,Total\nPost,20,Oak,11,280\nPost,20,Elm,12,240",
        "totals-differ",
        "price",
        {"price": 220, "total": 240},
    ),
    "a cheaper price break above the need": (
        "Item,Qty,Vendor,Price,MOQ\nRail,90,Oak,10,1\nRail,90,Oak,8,100",
        "buy-extra",
        "if-needed",
        {"if-needed": 900, "if-cheaper": 800},
    ),
    "two columns of quantities": (
        "Item,Qty north,Qty south,Vendor,Price\nPost,20,5,Oak,11\nPost,20,5,Elm,12",
        "quantity-column",
        "B",
        {"B": 220, "C": 55, "all": 275},
    ),
    "a file from each supplier": (
        (("Oak.csv", "Item,Qty,Price\nPost,20,11\nWire,300,2"), ("Elm.csv", "Item,Qty,Rate\nPost,20,12\nWire,300,1.5")),
        "supplier-names",
        "file",
        {"file": 670},
    ),
    "suppliers' own item numbers": (
        "Code,Description,Qty,Vendor,Price\nA1,Post,20,Oak,11\nZ9,Post,20,Elm,12",
        "same-item",
        "one",
        {"one": 220, "separate": 460},
    ),
    "suppliers' own wording": (
        (
            ("1.csv", "Supplier: Oak\nItem,Qty,Price\nPost,20,11\nWire,300,2"),
            ("2.csv", "Supplier: Elm\nItem,Qty,Price\nFence post,20,12\nSteel wire,300,1.5"),
        ),
        "unmatched-items",
        None,
        {"in-order": 670, "different": 1510},
    ),
    "the same bids as a list and as a matrix": (
        {
            "All": [["Description", "Qty", "Oak", "Elm"], ["Post", 20, 11, 12], ["Wire", 300, 2, 1.5]],
            "List": [
                ["Item no", "Organization name", "Quote type", "Bid rank", "Qty", "Price"],
                *([1, "Oak", "Firm", 1, 20, 11], [1, "Elm", "Firm", 2, 20, 12]),
                *([2, "Oak", "Firm", 2, 300, 2], [2, "Elm", "Firm", 1, 300, 1.5]),
            ],
        },
        "copies",
        "once",
        {"once": 670, "again": 1340},
    ),
    "many unused columns of money": (
        "Item,Qty,Vendor,Price,Duty,Handling,Rebate,Deposit\nSaw,10,Oak,100,1,2,3,4",
        "unused-columns",
        "ignore",
        {"ignore": 1000},
    ),
    "a discount in a note": (
        (
            ("1.csv", "Supplier: Oak\nItem,Qty,Price\nPost,20,11"),
            ("2.csv", "Supplier: Elm\nItem,Qty,Price\nPost,20,12\nLess 10% discount on all lines"),
        ),
        "note-discount",
        "ignore",
        {"ignore": 220, "discount": 216},
    ),
    "prices per hundred and per thousand": (
        "Item,Vendor,Qty,UOM,Price\nPin,Oak,2000,EA,0.05\nPin,Elm,20,C,4.5\nPin,Ash,2,M,48",
        "hundreds",
        "yes",
        {"yes": 90},
    ),
    "two spellings of a supplier": (
        'Item,Qty,Vendor,Price\nPost,20,Oak,11\nWire,300,"OAK, Inc.",2',
        "same-supplier",
        "one",
        {"one": 820, "separate": 820},
    ),
    "a return in a history": (f"{HISTORY}\n2026-04-01,Soap,Elm,-5,1", "history", "history", {"history": 55 * 2.5}),
    "a sheet of rebates": (
        {"Tab": TAB, "Rebates": [["Vendor", "From", "Share"], ["Oak Ltd", 100, 0.1], ["Oak Ltd", 900, 0.2]]},
        "other-terms",
        "ignore",
        {"ignore": 670},
    ),
}


@pytest.mark.parametrize("name", ASKED)
def test_one_question_and_the_plan_under_each_answer(name):
    check_one_question(*ASKED[name])


def test_the_sheets_own_totals_are_shown_as_proof():
    assert upload_of(TAB).proofs == (("Sheet “Bids”: your totals agree with ours for Oak Ltd and Elm Ltd.", True),)
    wrong = [*TAB[:-1], ["Total", None, None, None, 820, None, 960]]
    ((text, holds),) = upload_of(wrong).proofs
    assert "for 1 of 2 bidders, but not for Elm Ltd (row 8 has 960.00, and all its lines come to 690.00)." in text
    assert not holds


def test_subtotals_may_stand_above_their_sections():
    sheet = [*TAB[:5], ["Base", None, None, None, 220, None, 240], TAB[5], ["Extra", None, None, None, 600, None, 450]]
    ((_, holds),) = upload_of(
        [["Section", *row] if row is TAB[4] else _shifted(row) for row in (*sheet, TAB[6])]
    ).proofs
    assert holds


def _shifted(row):
    return [row[0], None, *row[1:]] if row and row[0] in ("Base", "Extra") else [None, *row]


def test_what_is_set_aside_is_listed_and_an_unbid_item_is_unawarded():
    upload = upload_of("Item,Qty,Oak,Elm\nEarthworks\nPost,20,11,0\nGate,2,-,")
    assert [(place.cell, reason) for place, reason in upload.set_aside] == [
        ("A2", "It is a heading or a note."),
        ("D3", "A price of 0 is taken as no bid."),
        ("C4", "There is no bid."),
        ("D4", "There is no bid."),
        ("A4", "Your data has no usable offer for Gate."),
    ]
    assert list(upload.dataset.catalogue.unawarded) == ["Gate"]


def test_two_spellings_of_a_supplier_become_one():
    sheet = ASKED["two spellings of a supplier"][0]
    assert [purchase(upload_of(sheet, same_supplier=x))[1] for x in ("one", "separate")] == ["Oak", "OAK, Inc. Oak"]


def test_the_buyer_can_say_how_two_units_convert():
    sheet = "Item,Qty,Vendor,Price,Price unit,Unit\nOil,400,Oak,2,litre,litre\nOil,400,Elm,300,drum,litre"
    (question,) = upload_of(sheet, units_differ="convert").questions
    assert question.text == "How many litre is one drum?"
    assert purchase(upload_of(sheet, units_differ="convert", conversion_of="200")) == (600, "Elm")


def test_a_history_gives_todays_shares_and_price():
    (soap,) = upload_of(HISTORY).accepted().problem.portfolio.families
    assert dict(soap.current) == pytest.approx({"Oak": 40 / 60, "Elm": 20 / 60})
    assert soap.current_price == pytest.approx((30 + 60 + 50) / 60)


def test_the_question_on_a_low_bid_names_the_supplier():
    assert "Elm bids 0.061 for Box" in upload_of(LOW).questions[0].text


def test_thousands_of_like_faults_are_one_question():
    rows = "".join(f"P{n},5,{10 + n % 7},ask\n" for n in range(3000))
    (question,) = upload_of(f"Item,Qty,Oak price,Elm price\nX,1,2,3\n{rows}").questions
    assert (question.id, len(question.places)) == ("bad-price", 3000)


def test_a_hidden_column_that_is_used_is_asked_about():
    book = load_workbook(BytesIO(xlsx([["Item", "Qty", "Oak", "Elm", "Ash"], ["Post", 20, 11, 10, 12]])))
    book.active.column_dimensions["D"].hidden = True
    book.save(saved := BytesIO())
    (question,) = upload_of(saved.getvalue()).questions
    assert "The hidden column D (“Elm”) was read as Price of Elm" in question.text
    assert purchase(upload_of(saved.getvalue(), hidden_D="ignore")) == (220, "Oak")


def test_an_answer_that_is_no_option_is_refused():
    (issue,) = upload_of(LOW, low_bids="maybe").issues
    assert "“maybe” is no answer to low-bids" in issue.problem and "keep or leave-out" in issue.cure


def test_the_sums_agree_once_the_line_totals_count():
    sheet = [*TAB[:5], ["Post", 20, "EA", 10, 220, 12, 240, 5, 100], *TAB[6:]]
    assert [holds for _, holds in upload_of(sheet).proofs] == [False]
    assert [holds for _, holds in upload_of(sheet, totals_differ="total").proofs] == [True]


def test_a_total_that_agrees_only_roughly_says_by_how_much():
    """10,000 at 0.50 are 5,000, and 0.502 would be shown as 0.50."""
    rows = [
        ["Item", "Qty", "Supplier", "Price", "Total"],
        ["Cup", 10000, "Oak", 0.5, 5020],
        ["Cup", 10000, "Elm", 1, 1e4],
    ]
    (proof,) = upload_of({"Bids": rows}).proofs
    assert "1 agrees only roughly" in proof.text and "the largest gap is 20.00, in Bids!E2." in proof.text
    rows[1][4] = 5000
    assert upload_of({"Bids": rows}).proofs[0].text.endswith("agree with ours for all 2 bids.")


@pytest.mark.parametrize(("elms", "asked"), [("10 days", []), ("10", ["unit-E"])])
def test_lead_times_that_name_their_units_need_none_in_the_header(elms, asked):
    upload = upload_of(f"Item,Qty,Supplier,Price,Lead time (after order)\nPie,1,Oak,2,2 weeks\nPie,1,Elm,3,{elms}")
    assert [x.id for x in upload.questions] == asked
    if not asked:
        assert [row.get(f.LEAD_TIME) for row in upload.accepted().tables[f.OFFERS]] == [14, 10]


def test_a_price_less_tax_is_a_plain_price():
    upload = upload_of("Item,Qty,Supplier,Price (less tax)\nPie,10,Oak,4\nPie,10,Elm,5")
    assert not upload.questions
    assert purchase(upload) == (40, "Oak")
