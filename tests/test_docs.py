"""The docs agree with the code. Run this file as a module to rewrite the generated part of the format page."""

import re

import pytest

from data import fields as f
from data.export.workbook import guide_rows
from data.files import sheet
from model.features import backups, links, orders
from tests.support.app_server import ROOT

FORMAT_PAGE = ROOT / "docs" / "workbook.md"
GENERATED_FROM = "## Columns and settings\n"


def field_reference():
    lines = []
    for table in f.TABLES:
        lines += ["", f"### {table.name}", "", table.help, "", "| Name | Meaning | If blank |", "| --- | --- | --- |"]
        lines += (f"| {' | '.join(cells)} |" for name, *cells in guide_rows() if name == table.name)
    return "\n".join(lines) + "\n"


def test_the_format_page_is_the_field_table():
    assert FORMAT_PAGE.read_text("utf-8").partition(GENERATED_FROM)[2] == field_reference()


def test_the_import_page_gives_the_limits_in_force():
    limits = (ROOT / "docs" / "import.md").read_text("utf-8").partition("### Limits")[2].partition("##")[0]
    names = ("MAX_FILE_MB", "MAX_UNPACKED_MB", "MAX_TAGS", "MAX_SHEETS", "MAX_ROWS", "MAX_COLUMNS", "MAX_CELLS")
    assert re.findall(r"\d[\d,]*", limits) == [f"{getattr(sheet, name):,}" for name in names]


def test_the_model_page_names_every_constraint_and_only_code_that_exists():
    named = set(re.findall(r"`([A-Za-z_]{4,})`", (ROOT / "docs" / "model.md").read_text("utf-8"))) - {"optimal"}
    source = "".join(file.read_text("utf-8") for file in (ROOT / "model").rglob("*.py"))
    assert {c.__name__ for c in orders.CONSTRAINTS + backups.CONSTRAINTS + links.CONSTRAINTS} <= named
    assert named <= set(re.findall(r"(?:def|class) (\w+)", source))


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text("utf-8"))
    for file, heading in links:
        target = page.parent / file if file else page
        assert target.exists()
        assert not heading or heading in anchors(target)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


if __name__ == "__main__":
    FORMAT_PAGE.write_text(
        FORMAT_PAGE.read_text("utf-8").partition(GENERATED_FROM)[0] + GENERATED_FROM + field_reference(), "utf-8"
    )
