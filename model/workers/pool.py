"""Runs solves in worker processes, so that no visitor's solve can block or crash another's page."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, Generic, TypeVar

from cachetools import LRUCache

from model.result import Progress
from model.stage import SolveError

T = TypeVar("T")

_MOST_WORKERS = 12
_MOST_IDLE = 3
_PATIENCE_S = 0.4  # how long a job waits for a busy worker before another is started
_WIND_DOWN_S = 1.5  # and how long for one that knows its data and whose job is cancelled
_GRACE_S = 3.0  # how long a cancelled job may take to wind down before its worker is ended
_CRASHED = "The solver stopped unexpectedly. Your data is safe; try again."


def _packed(*message: Any) -> bytes:
    return pickle.dumps(message, pickle.HIGHEST_PROTOCOL)


class Job(Generic[T]):
    """`function(*args, watch=...)`, running in a worker."""

    def __init__(self, function: Callable[..., T], args: tuple[Any, ...]) -> None:
        self.call = (function, args)
        self.progress: Progress | None = None
        self.draft: Any = None  # the latest that it has given to show meanwhile
        self.stopped = False
        self.cancelled = False
        self.worker: _Worker | None = None
        self._asked = time.monotonic()
        self._done = threading.Event()
        self._outcome: T | SolveError = SolveError("The solve was cancelled.")

    @property
    def age_s(self) -> float:
        return time.monotonic() - self._asked

    def wait(self, seconds: float | None = None) -> bool:
        return self._done.wait(seconds)

    def result(self) -> T:
        self.wait()
        if isinstance(self._outcome, SolveError):
            raise self._outcome
        return self._outcome

    def stop(self) -> None:
        """Finish early with the best found so far."""
        self.stopped = True
        if worker := self.worker:
            worker.send(_packed("stop", id(self)))

    def cancel(self) -> None:
        """Nobody wants the answer any more."""
        if not self._done.is_set():
            self.cancelled = True
            self.stop()
            timer = threading.Timer(_GRACE_S, self._end_worker)
            timer.daemon = True
            timer.start()

    def finish(self, outcome: T | SolveError | None) -> None:
        if outcome is not None:
            self._outcome = outcome
        self._done.set()

    def _end_worker(self) -> None:
        if worker := self.worker:
            worker.process.kill()


class _Worker:
    def __init__(self) -> None:
        # A plain subprocess: multiprocessing would re-run Streamlit's script as the child's __main__.
        self.process = subprocess.Popen(
            [sys.executable, "-m", "model.workers.worker"],
            cwd=Path(__file__).resolve().parents[2],
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.topic: Hashable = None
        self.job: Job[Any] | None = None
        self._sending = threading.Lock()

    def send(self, message: bytes) -> None:
        assert self.process.stdin
        with self._sending, contextlib.suppress(OSError, ValueError):  # a dead worker shows in receive()
            self.process.stdin.write(message)
            self.process.stdin.flush()

    def receive(self) -> tuple[str, Any]:
        assert self.process.stdout
        try:
            kind, content = pickle.load(self.process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return "crashed", None
        return kind, content

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            if pipe:
                with contextlib.suppress(OSError):
                    pipe.close()


class Pool:
    def __init__(self, answers_kept: int = 64) -> None:
        self._workers: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._answers: LRUCache[Hashable, Any] = LRUCache(answers_kept)
        self._changed = threading.Condition()
        self._last_start = 0.0
        atexit.register(self.close)

    def warm_up(self) -> None:
        with self._changed:
            if not self._workers:
                self._idle.append(self._start())

    def submit(self, function: Callable[..., T], *args: Hashable, topic: Hashable = None) -> Job[T]:
        """A call seen before is answered at once. Jobs on one `topic` prefer the worker that knows it."""
        job = Job(function, args)
        with self._changed:
            if job.call in self._answers:
                job.finish(self._answers[job.call])
                return job
        # Packed here, since the caller goes on to use the arguments, and so fills their cached properties.
        request = _packed("run", id(job), *job.call)
        threading.Thread(target=self._run, args=(job, request, topic), daemon=True).start()
        return job

    def close(self) -> None:
        with self._changed:
            workers, self._workers, self._idle = self._workers, [], []
        for worker in workers:
            worker.close()

    def _start(self) -> _Worker:
        self._workers.append(_Worker())
        self._last_start = time.monotonic()
        return self._workers[-1]

    def _acquire(self, job: Job[Any], topic: Hashable) -> _Worker | None:
        asked = time.monotonic()
        with self._changed:
            while not job.cancelled:
                for dead in [worker for worker in self._idle if worker.process.poll() is not None]:
                    self._retire(dead)
                knowing = [worker for worker in self._workers if worker.topic == topic]
                is_soon_free = any(worker.job and worker.job.cancelled for worker in knowing)
                impatient = time.monotonic() - asked >= (_WIND_DOWN_S if is_soon_free else _PATIENCE_S)
                free = [worker for worker in self._idle if worker in knowing]
                if free or (self._idle and (impatient or not knowing)):
                    worker = free[-1] if free else self._idle[0]
                    self._idle.remove(worker)
                    return worker
                # Starting a worker is itself work, so a crowd gets them one at a time.
                spaced = time.monotonic() - self._last_start >= 2 * _PATIENCE_S
                if not self._workers or (impatient and spaced and len(self._workers) < _MOST_WORKERS):
                    return self._start()
                self._changed.wait(_PATIENCE_S / 4)
        return None

    def _retire(self, worker: _Worker) -> None:
        for group in (self._workers, self._idle):
            if worker in group:
                group.remove(worker)
        worker.close()

    def _run(self, job: Job[Any], request: bytes, topic: Hashable) -> None:
        outcome = None
        try:
            if worker := self._acquire(job, topic):
                worker.topic = topic
                outcome = self._converse(job, request, worker)
        except OSError as error:
            outcome = SolveError(f"The solver could not be started ({error.strerror}). Try again.")
        finally:
            job.finish(outcome)

    def _converse(self, job: Job[Any], request: bytes, worker: _Worker) -> Any:
        worker.send(request)
        job.worker, worker.job = worker, job
        if job.stopped:
            job.stop()
        while True:
            kind, content = worker.receive()
            if kind == "progress":
                job.progress = content
            elif kind == "draft":
                job.draft = content
            else:
                break
        job.worker = worker.job = None
        with self._changed:
            if kind == "crashed" or len(self._idle) >= _MOST_IDLE:
                self._retire(worker)
            else:
                self._idle.append(worker)
            if kind == "done" and not job.stopped:
                self._answers[job.call] = content
            self._changed.notify_all()
        return content if kind == "done" else SolveError(content or _CRASHED)


POOL = Pool()
