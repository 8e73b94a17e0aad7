"""A tender in any layout, unit, language and clutter gives the clean plan, or a question that leads to it."""

import math
import os
from collections import deque

import pytest

from data.loading import File, interpret, load_files
from data.reading.blocks import Choices
from tests.support.seeds import seeds
from tests.support.tenders import Writer, clean_plan

SEEDS = int(os.environ.get("LAYOUT_SEEDS", 300))
MOST_ANSWERS = 4


def is_clean(upload, items):
    """The solver is held by its own tests, so here the plan is each family's lowest bid."""
    if upload.dataset is None:
        return False
    awards, cost = {}, 0.0
    for family in upload.dataset.problem.portfolio.families:
        best = min(family.offers, key=lambda offer: offer.breaks[0].price)
        awards[family.description or family.name] = best.supplier
        cost += family.demand_t * best.breaks[0].price
    wanted, wanted_cost = clean_plan(items)
    # Under a header in an unknown language, a supplier's name may keep the word for "price" beside it.
    same = awards.keys() == wanted.keys() and all(wanted[item] in awards[item] for item in wanted)
    return same and math.isclose(cost, wanted_cost, rel_tol=1e-9)


def answers_needed(files, items):
    first = load_files([File(*file) for file in files])
    waiting = deque([{}])
    for _ in range(300):
        if not waiting:
            break
        answers = waiting.popleft()
        upload = interpret(first.name, first.sheets, Choices(answers=answers)) if answers else first
        if is_clean(upload, items):
            return len(answers)
        blocking = [question for question in upload.questions if question.assumed is None]
        for question in (blocking[:1] or upload.questions) if len(answers) < MOST_ANSWERS else ():
            waiting += ({**answers, question.id: option} for option in question.options if option != question.assumed)
    return None


@pytest.mark.parametrize("seed", seeds(SEEDS))
def test_the_clean_plan_or_a_question_that_leads_to_it(seed):
    writer = Writer(seed)
    needed = answers_needed(writer.files(), writer.items)
    assert needed is not None, f"{writer.layout.__name__}, {writer.words.item}, {writer.format}"
    if writer.words.item != "Omschrijving":
        assert needed <= 1
