"""HTML in which a buyer's text stays text: anything that is not already `Markup` is escaped.

Streamlit's own messages and labels render Markdown, so names never go into those.
"""

import re
from collections.abc import Container, Iterable, Sequence
from functools import cache
from pathlib import Path

from markupsafe import Markup, escape

from model.problem import AnyGoal, OwnGoal


def join(*parts: str) -> Markup:
    return Markup().join(parts)


def element(name: str, classes: str, *parts: str, style: str = "") -> Markup:
    attributes = (f' class="{escape(classes)}"' if classes else "") + (f' style="{escape(style)}"' if style else "")
    return Markup(f"<{name}{attributes}>{join(*parts)}</{name}>")


def stacked(parts: Iterable[str]) -> Markup:
    return join(*(element("div", "", part) for part in parts))


def muted(text: str) -> Markup:
    return element("span", "ss-muted", text)


def tag(text: str, tone: str = "info") -> Markup:
    return element("span", f"ss-tag ss-{tone}", text)


def bullets(items: Iterable[str]) -> Markup:
    return element("ul", "ss-list", *(element("li", "", item) for item in items))


def note(tone: str, *parts: str) -> Markup:
    """`tone` is info, good, warning or error."""
    role = "alert" if tone == "error" else "status"
    return Markup(f'<div class="ss-note ss-{tone}" role="{role}">{join(*parts)}</div>')


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    numbers: Container[int] = (),
    name: str = "",
    totals: Iterable[Sequence[str]] = (),
) -> Markup:
    """`numbers` are the columns to align right."""

    def row(kind: str, cells: Sequence[str]) -> Markup:
        aligned = (element(kind, "ss-number" if n in numbers else "", cell) for n, cell in enumerate(cells))
        return element("tr", "", *aligned)

    head, body = element("thead", "", row("th", headings)), element("tbody", "", *(row("td", cells) for cells in rows))
    foot = element("tfoot", "", *(row("td", cells) for cells in totals))
    return element("div", "ss-scroll", element("table", f"ss-table {name}".strip(), head, body, foot))


def for_label(text: str, longest: int = 80) -> str:
    """For the rare word of a buyer's, such as a currency, that has to stand in a widget's Markdown label."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda match: f"\\{match[0]}\u2060", text[:longest])


@cache
def asset(name: str) -> str:
    """A style sheet or a script, by its path under ui/."""
    return (Path(__file__).parent / name).read_text(encoding="utf-8")


def goal_key(goal: AnyGoal) -> str:
    """For a widget's key or a style class, where a buyer's text cannot stand."""
    return f"own-{goal.place}" if isinstance(goal, OwnGoal) else goal.value
