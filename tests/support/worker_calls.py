"""Calls for a pool's worker to run."""

import os
import time

from model.result import Progress


def process_id(_, watch):
    return os.getpid()


def crash(watch):
    os._exit(1)


def until_stopped(watch):
    watch.report(Progress("waiting", 0.5))
    while not watch.stopped():
        time.sleep(0.01)
    return "best so far"


def drafting(watch):
    watch.draft("rough")
    watch.draft("better")
    return until_stopped(watch)


def yielding(watch):
    yield "first"
    yield until_stopped(watch)


def slow_to_stop(watch):
    until_stopped(watch)
    time.sleep(0.2)


def deaf(watch):
    watch.report(Progress("not listening", 0.5))
    time.sleep(600)
