"""The examples that ship with the app."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from data.examples.synthetic import appliance_maker
from data.loading import load
from data.validation.dataset import Dataset, validate

FOLDER = Path(__file__).resolve().parent


class Example(NamedTuple):
    id: str  # in the page's address
    title: str
    about: str
    dataset: Callable[[], Dataset]


@cache
def _from_workbook(name: str) -> Dataset:
    return load((FOLDER / name).read_bytes(), name).accepted()


CASE_STUDY = Example(
    "case-study",
    "Case study",
    "3 families and 11 suppliers of a manufacturer in Mexico, from Torres-Ruiz and Ravindran (2018), "
    "in consistent units.",
    lambda: _from_workbook("case-study.xlsx"),
)
AS_PUBLISHED = Example(
    "as-published",
    "Case study as published",
    "The same case with the paper's own arithmetic, which mixes kg and tonnes of CO2e. "
    "It reproduces the paper's plans; do not copy its carbon figures.",
    lambda: _from_workbook("case-study-as-published.xlsx"),
)
APPLIANCES = Example(
    "tender",
    "Appliance maker (synthetic)",
    "A tender for 40 parts in pieces and kg, with 10 bidders, volume discounts and today's prices. "
    "Synthetic: every company, number and rating is invented.",
    cache(lambda: validate(appliance_maker())),
)
EXAMPLES = (CASE_STUDY, APPLIANCES, AS_PUBLISHED)
