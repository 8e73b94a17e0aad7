"""An unexpected error goes to the log without the buyer's data, and the page says what to do."""

import contextlib
import logging
import time
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import streamlit as st

from model.workers.faults import trace_without_data
from ui import markup

_LOG = logging.getLogger("secondsource")


@cache
def keep_data_out_of_logs() -> None:
    """For every logger, since Streamlit logs some errors itself, such as that of a download."""
    make_record = logging.getLogRecordFactory()

    def without_data(*args: Any, **kwargs: Any) -> logging.LogRecord:
        record = make_record(*args, **kwargs)
        if record.exc_info and record.exc_info[1]:
            record.exc_text, record.exc_info = trace_without_data(record.exc_info[1]), None
        return record

    logging.setLogRecordFactory(without_data)


@contextlib.contextmanager
def caught(what_happened: str, tell: Callable[[str], None]) -> Iterator[None]:
    """`what_happened` ends in what the buyer can do about it."""
    try:
        yield
    except Exception:
        now = time.strftime("%Y-%m-%d %H:%M:%S %Z")
        _LOG.exception("Fault at %s", now)
        tell(
            f"{what_happened} Your saved work is safe. This is a fault in Second Source: "
            f"whoever runs it finds the details in its log, under “Fault at {now}”."
        )


def caught_while_drawing() -> contextlib.AbstractContextManager[None]:
    return caught(
        "This page could not be finished, so do not rely on it. Reload it. If that does not help, go to another page "
        "and press Undo.",
        _show,
    )


def _show(message: str) -> None:
    with st.bottom, st.container(key="fault"):  # in sight, however much was drawn before
        st.html(markup.note("error", message))
