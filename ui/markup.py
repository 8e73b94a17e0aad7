"""HTML in which a buyer's text stays text: anything that is not already `Html` is escaped.

Streamlit's own messages and labels render Markdown, so names never go into those.
"""

import html
import re
from collections.abc import Container, Iterable, Sequence
from functools import cache
from pathlib import Path


class Html(str):
    """Markup that is safe to show as it is."""


def join(*parts: str) -> Html:
    return Html("".join(part if isinstance(part, Html) else html.escape(part) for part in parts))


def element(name: str, classes: str, *parts: str, style: str = "") -> Html:
    attributes = (f' class="{classes}"' if classes else "") + (f' style="{style}"' if style else "")
    return Html(f"<{name}{attributes}>{join(*parts)}</{name}>")


def stacked(parts: Iterable[str]) -> Html:
    return join(*(element("div", "", part) for part in parts))


def muted(text: str) -> Html:
    return element("span", "ss-muted", text)


def tag(text: str, tone: str = "info") -> Html:
    return element("span", f"ss-tag ss-{tone}", text)


def bullets(items: Iterable[str]) -> Html:
    return element("ul", "ss-list", *(element("li", "", item) for item in items))


def note(tone: str, *parts: str) -> Html:
    """`tone` is info, good, warning or error."""
    role = "alert" if tone == "error" else "status"
    return Html(f'<div class="ss-note ss-{tone}" role="{role}">{join(*parts)}</div>')


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    numbers: Container[int] = (),
    name: str = "",
    totals: Iterable[Sequence[str]] = (),
) -> Html:
    """`numbers` are the columns to align right."""

    def row(kind: str, cells: Sequence[str]) -> Html:
        return element("tr", "", *(element(kind, "ss-number" * (i in numbers), x) for i, x in enumerate(cells)))

    head, body = element("thead", "", row("th", headings)), element("tbody", "", *(row("td", cells) for cells in rows))
    foot = element("tfoot", "", *(row("td", cells) for cells in totals))
    return element("div", "ss-scroll", element("table", f"ss-table {name}".strip(), head, body, foot))


def for_label(text: str, longest: int = 80) -> str:
    """For the rare word of a buyer's, such as a currency, that has to stand in a widget's Markdown label."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda match: f"\\{match[0]}\u2060", text[:longest])


@cache
def stylesheet(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
