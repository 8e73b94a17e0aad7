import io
import random

import pytest
from openpyxl import load_workbook

from data import fields as f
from data.examples import APPLIANCES, EXAMPLES
from data.export.report import report
from data.export.workbook import template, workbook
from data.loading import load
from data.tables import OWN, Row, Tables, row_of
from data.validation.dataset import validate
from data.validation.selections import write_names
from model.solve import solve
from tests.support.seeds import seeds
from tests.support.sheets import errors, read

NAMES = [
    "=1+1",
    "+SUM(A1)",
    "@x",
    "-2",
    "007",
    "NA",
    "#N/A",
    "1,234",
    "Total",
    "Subtotal",
    "all",
    "Family",
    "Supplier",
    "no bid",
    "a\x01b",
    "_x0041_",
    "$a$ *b*",
    "![x](y)",
    "<a>&amp;",
    "Ñandú",
    "钢铁",
    "😀",
    "A, Inc.",
    "a = b",
    "yes",
    "* note: see below",
]


def random_tables(seed):
    rng = random.Random(seed)
    suppliers, families = rng.sample(NAMES, 4), rng.sample(NAMES, 3)

    def sometimes(cells):
        return {field: value for field, value in cells.items() if rng.random() < 0.5}

    extra = sometimes({f"{OWN}Region": rng.choice(NAMES), f"{OWN}Score": rng.random()})
    rows = {
        f.FAMILIES: [
            row_of(
                {
                    f.FAMILY: x,
                    f.DEMAND: rng.uniform(0.001, 90),
                    **sometimes(
                        {
                            f.CURRENT: suppliers[0],
                            f.BACKUPS: 2,
                            f.UNIT: rng.choice(["kg", "pieces", "LS", "box of 12"]),
                            f.UNIT_WEIGHT: 0.3,
                        }
                    ),
                }
            )
            for x in families
        ],
        f.SUPPLIERS: [
            Row(
                row_of({f.SUPPLIER: x, **sometimes({f.COUNTRY: rng.choice(NAMES), f.TOTAL_CAPACITY: 1e3})}).values
                | extra
            )
            for x in suppliers
        ],
        f.OFFERS: [
            row_of(
                {
                    f.FAMILY: x,
                    f.SUPPLIER: y,
                    f.PRICE: rng.uniform(1, 1e4),
                    **sometimes(
                        {
                            f.FIXED_COST: rng.random(),
                            f.CAPACITY: 1e3 / 3,
                            f.MINIMUM: 1e-7,
                            f.DISCOUNT: 0.5,
                            f.ORDER_FREIGHT: 9,
                        }
                    ),
                }
            )
            for x in families
            for y in suppliers
        ],
        f.GOALS: [row_of({f.GOAL: "Risk", f.PRIORITY: 1, **sometimes({f.MARGIN: 0.5, f.ABSOLUTE: -3})})],
        f.SETTINGS: [
            row_of({f.SETTING: x.name, f.VALUE: v})
            for x, v in sometimes(
                {f.CURRENCY: "MXN", f.GIVE: 0, f.SCHEME: "tax", f.WEIGHT_T: 1.234, f.CARBON_CAP: 5}
            ).items()
        ],
        f.RULES: [
            row_of(
                {
                    f.RULE_NAME: rng.choice(NAMES),
                    f.RULE_SUPPLIERS: write_names(suppliers[:1]),
                    f.RULE_FAMILIES: "each",
                    f.MEASURE: "spend",
                    f.BOUND: "at most",
                    f.RULE_VALUE: 1e7,
                }
            )
        ],
    }
    return Tables({table.name: found for table, found in rows.items()})


@pytest.mark.parametrize("seed", seeds(60))
def test_export_then_import_changes_nothing(seed):
    tables = random_tables(seed)
    again = load(workbook(tables), "again.xlsx").accepted()
    assert [again.tables[table] for table in f.TABLES] == [tables[table] for table in f.TABLES]
    assert again.problem == validate(tables).problem


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_an_example_survives_its_workbook_and_its_report(example):
    dataset = example.dataset()
    assert read(workbook(dataset.tables)) == dataset.problem
    again = load(report(dataset, solve(dataset.problem)), "report.xlsx")
    own_columns = (
        "Sheet “Families”: no part in the plan for column L (“Category”), unless you group or select by it.",
        "Sheet “Suppliers”: no part in the plan for column O (“On-time delivery (%)”), "
        "unless a rule or a goal of yours names it.",
    )
    unused = own_columns if example is APPLIANCES else ()
    assert (again.accepted().problem, again.notes) == (dataset.problem, unused)


@pytest.mark.parametrize("seed", range(8))
def test_no_text_becomes_a_formula_or_an_error(seed):
    dataset = validate(random_tables(seed))
    book = load_workbook(io.BytesIO(report(dataset, solve(dataset.problem))))
    assert {cell.data_type for sheet in book for cells in sheet.iter_rows() for cell in cells} == {"s", "n"}


def test_the_template_has_help_and_drop_downs_and_can_be_filled_in():
    assert errors(template()) == ["Sheet “Offers”: There are no offers. Add a row for each quote."]
    book = load_workbook(io.BytesIO(template()))
    assert all(cell.comment.text for table in f.TABLES for cell in book[table.name][1])
    assert '"Truck,Rail,Sea,Air"' in [rule.formula1 for rule in book["Suppliers"].data_validations.dataValidation]
    book["Families"].append(["Steel", 5])
    book["Offers"].append(["Steel", "Acme", None, 100])
    book.save(filled := io.BytesIO())
    assert solve(read(filled.getvalue())).best.figures.cost.purchase == 500
