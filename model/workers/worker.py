"""A worker process of the pool: takes calls on standard input, and answers on standard output."""

import gc
import importlib
import os
import pickle
import queue
import signal
import sys
import threading
import time
from collections.abc import Generator
from typing import Any, BinaryIO

from model.result import Progress, Result, Watch
from model.stage import SolveError
from model.workers.faults import trace_without_data

_LOADED_EARLY = ("model.solve", "model.solvers.pyomo_model")  # while the first page is still being drawn


class _Line(Watch):
    def __init__(self, job: int, out: BinaryIO) -> None:
        self.job, self.halt, self._out = job, False, out

    def send(self, kind: str, content: Any) -> None:
        self._out.write(pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL))
        self._out.flush()

    def report(self, progress: Progress) -> None:
        self.send("progress", progress)

    def draft(self, result: Result) -> None:
        self.send("draft", result)

    def stopped(self) -> bool:
        return self.halt


def _log(error: Exception) -> None:
    print(
        f"Fault in a solve at {time.strftime('%Y-%m-%d %H:%M:%S %Z')}",
        trace_without_data(error),
        sep="\n",
        file=sys.stderr,
    )


def _listen(calls: queue.Queue[Any], out: BinaryIO) -> None:
    line = None
    try:
        while True:
            kind, job, *call = pickle.load(sys.stdin.buffer)
            if kind == "run":
                line = _Line(job, out)
                calls.put((line, *call))
            elif line and line.job == job:
                line.halt = True
    except EOFError:  # the app has gone
        pass
    except Exception as error:
        _log(error)
    os._exit(0)


def _outcome(returned: Any, line: _Line) -> Any:
    """Each value of a generator is a draft, and the last is the outcome."""
    if not isinstance(returned, Generator):
        return returned
    latest = None
    for latest in returned:
        line.send("draft", latest)
    return latest


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the app's to handle
    gc.set_threshold(100_000)  # a solve makes many small objects, and few cycles
    out = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not land among the answers
    for module in _LOADED_EARLY:
        importlib.import_module(module)
    calls: queue.Queue[Any] = queue.Queue()
    threading.Thread(target=_listen, args=(calls, out), daemon=True).start()
    while True:
        line, function, args = calls.get()
        try:
            line.send("done", _outcome(function(*args, watch=line), line))
        except SolveError as error:
            line.send("failed", str(error))
        except Exception as error:
            _log(error)
            line.send("failed", "The solve failed because of a fault in Second Source. The server's log has details.")


if __name__ == "__main__":
    main()
