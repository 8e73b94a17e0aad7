"""A buyer who takes steps at random, in two tabs. Each step checks that it was saved as she meant it."""

import random
from collections import Counter

from data import fields as f
from tests.support.screen import saved

PAGES = ("Plan", "Data", "Bids", "Rules", "Risk", "Explore", "Compare")
WITH_SIDEBAR = ("Plan", "Bids", "Rules", "Explore", "Compare")
GOALS = {"cost": "Cost", "lead_time": "Lead time", "risk": "Risk", "emissions": "Emissions"}
CARBON_PRICE = "Carbon price (USD per t CO2e)"
SETTINGS = {
    "Suppliers per item": (f.MAX_PRIMARIES, (1, 2, 3)),
    "Backups": (f.BACKUPS, (0, 1, 2)),
    CARBON_PRICE: (f.CARBON_PRICE, (20, 75, 400)),
}


def setting(tables, field):
    return next(row.get(f.VALUE) for row in tables[f.SETTINGS] if row.get(f.SETTING) == field.name)


def goal_cell(tables, goal, field):
    return next(row.get(field) for row in tables[f.GOALS] if row.get(f.GOAL) == goal)


def contents(tables):
    return {table.name: [row.values for row in tables[table]] for table in f.TABLES}


class Walk:
    def __init__(self, tabs, server, seed):
        self.buyer, self._other_tab = tabs
        self._server, self._draw = server, random.Random(seed)
        self._past, self._future = [], []  # the tables that Undo and Redo must bring back
        self._scenarios, self._taken = [], Counter()

    @property
    def tables(self):
        return saved(self.buyer, self._server).work.draft

    @property
    def page(self):
        return self.buyer.page.url.partition("?")[0].rpartition("/")[2].capitalize() or "Plan"

    def step(self):
        """Takes one, and returns its name."""
        moves = [self.go, self.go, self.reload, self.change_tab]
        moves += [self.back] if self.buyer.page.evaluate("navigation.canGoBack") else []
        moves += [self.undo, self.undo] if self._past else []
        moves += [self.redo, self.redo] if self._future else []
        edits = [self.drag, self.type_target, self.type_setting] if self.page in WITH_SIDEBAR else []
        edits += 2 * self._edits_of_the_page()
        weights = [1 / (1 + self._taken[x]) if x in edits else 1 / 4 for x in moves + edits]  # new edits come first
        (chosen,), before = self._draw.choices(moves + edits, weights), contents(self.tables)
        self._taken[chosen] += 1
        chosen()
        after = contents(self.tables)
        if chosen in edits and (after != before or chosen == self.restore_scenario):
            self._past, self._future = [*self._past, before], []
        elif chosen not in (self.undo, self.redo):
            assert after == before, f"{chosen.__name__} changed the data"
        return chosen.__name__

    def _edits_of_the_page(self):
        return {
            "Plan": [self.reject_a_winner] if len(self.tables[f.RULES]) < 3 else [],
            "Data": [self.edit_a_price],
            "Rules": [self.add_rule, *([self.switch_rule, self.delete_rule] if self.tables[f.RULES] else [])],
            "Risk": [self.rate],
            "Compare": [self.save_scenario, *([self.restore_scenario] if self._scenarios else [])],
        }.get(self.page, [])

    def go(self):
        self.buyer.go(self._draw.choice([page for page in PAGES if page != self.page]))

    def back(self):
        self.buyer.page.go_back()
        self.buyer.page.wait_for_timeout(500)
        self.buyer.settle()

    def reload(self):
        self.buyer.page.reload()
        self.buyer.sees("saved", ".st-key-header")
        self.buyer.settle()

    def change_tab(self):
        """A tab catches up at its next step."""
        self.buyer, self._other_tab = self._other_tab, self.buyer
        self.go()

    def undo(self):
        self._future.append(contents(self.tables))
        self.buyer.click("Undo")
        assert contents(self.tables) == self._past.pop()

    def redo(self):
        self._past.append(contents(self.tables))
        self.buyer.click("Redo")
        assert contents(self.tables) == self._future.pop()

    def drag(self):
        goal, rank = self._draw.choice(list(GOALS)), self._draw.randint(1, 4)
        self.buyer.drag(goal, rank)
        assert goal_cell(self.tables, GOALS[goal], f.PRIORITY) == rank

    def type_target(self):
        goal, percent = self._draw.choice(list(GOALS.values())), self._draw.choice((0, 3, 15, 40))
        self.buyer.type(f"{goal} target", str(percent))
        assert goal_cell(self.tables, goal, f.MARGIN) == percent

    def type_setting(self):
        label = self._draw.choice(list(SETTINGS))
        field, values = SETTINGS[label]
        value = self._draw.choice(values)
        self.buyer.type(label, str(value))
        assert setting(self.tables, field) == value

    def reject_a_winner(self):
        """With three rules at most, each item keeps a bid."""
        rules = len(self.tables[f.RULES])
        self.buyer.open_award(self._draw.randrange(3))
        self.buyer.decide("wins", "Reject")
        assert [row.get(f.MEASURE) for row in self.tables[f.RULES][rules:]] == ["exclude"]

    def edit_a_price(self):
        row = self._draw.randrange(6)
        price = round(self.tables[f.OFFERS][row].get(f.PRICE) * self._draw.uniform(0.85, 1.15), 2)
        self.buyer.edit_cell(row, 3, str(price))
        assert self.tables[f.OFFERS][row].get(f.PRICE) == price

    def add_rule(self):
        most = self._draw.choice((2, 3))
        self.buyer.press("At most n suppliers")
        self.buyer.type("Value (suppliers)", str(most))
        self.buyer.click("Add rule")
        assert self.tables[f.RULES][-1].get(f.RULE_VALUE) == most

    def switch_rule(self):
        index = self._draw.randrange(len(self.tables[f.RULES]))
        was_off = self.tables[f.RULES][index].get(f.RULE_ON) == "no"
        self.buyer.switch(f"rule-on-{index}")
        assert self.tables[f.RULES][index].get(f.RULE_ON) == ("yes" if was_off else "no")

    def delete_rule(self):
        rules = contents(self.tables)[f.RULES.name]
        self.buyer.activate(self.buyer.page.locator(".st-key-rule-delete-0 button"))
        self.buyer.settle()
        assert contents(self.tables)[f.RULES.name] == rules[1:]

    def rate(self):
        ratings = {row.get(f.RATED_SUPPLIER): row.get(f.QUICK_RATING) for row in self.tables[f.QUICK_RATINGS]}
        supplier = self._draw.choice(sorted(ratings))
        rating = self._draw.choice([x for x in (1, 2, 3) if x != ratings[supplier]])
        self.buyer.press("Quick ratings")
        levels = self.buyer.page.get_by_role("radiogroup", name=f"Risk of {supplier}")
        self.buyer.activate(levels.get_by_role("radio").nth(rating - 1))
        self.buyer.settle()
        now = {row.get(f.RATED_SUPPLIER): row.get(f.QUICK_RATING) for row in self.tables[f.QUICK_RATINGS]}
        assert now == ratings | {supplier: rating}

    def save_scenario(self):
        self._scenarios.append(contents(self.tables))
        self.buyer.type("Save the plan now, with its inputs, as", f"Scenario {len(self._scenarios)}")

    def restore_scenario(self):
        if not self.buyer.page.get_by_role("button", name="Restore").last.is_visible():
            self.buyer.press("Rename, restore or delete scenarios")
        self.buyer.click("Restore")
        assert contents(self.tables) == self._scenarios[-1]
