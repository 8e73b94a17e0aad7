import os
import threading

import pytest

from data.examples import CASE_STUDY
from model.solve import solve
from model.stage import SolveError
from model.workers import pool as pools
from tests.support import worker_calls as calls
from tests.support.problems import roles


@pytest.fixture
def pool():
    pool = pools.Pool(answers_kept=2)
    yield pool
    pool.close()


def running(job):
    while job.progress is None:
        assert not job.wait(0.01)
    return job


def test_a_long_job_holds_up_no_other_and_can_be_stopped(pool):
    long = running(pool.submit(calls.until_stopped))
    assert roles(pool.submit(solve, CASE_STUDY.dataset().problem).result().best.plan) == "S01/S04, S06/S08, S10/S11"
    assert not long.wait(0)
    long.stop()
    assert long.result() == "best so far"
    assert not running(pool.submit(calls.until_stopped)).wait(0), "a stopped job's answer must not be reused"


def test_a_running_job_has_its_latest_draft(pool):
    job = running(pool.submit(calls.drafting))
    assert (job.draft, job.wait(0)) == ("better", False)
    job.stop()
    assert job.result() == "best so far"


def test_what_a_generator_yields_are_drafts_and_the_last_is_its_result(pool):
    job = running(pool.submit(calls.yielding))
    assert job.draft == "first"
    job.stop()
    assert job.result() == "best so far"


def test_arguments_are_packed_by_the_caller_who_may_then_change_them(pool):
    packed_by = []

    class Argument:
        def __reduce__(self):
            packed_by.append(threading.current_thread())
            return int, ()

    pool.submit(calls.process_id, Argument()).result()
    assert packed_by == [threading.current_thread()]


def test_a_job_waits_for_the_worker_that_knows_its_data_and_is_winding_down(pool, monkeypatch):
    for name, seconds in (("_PATIENCE_S", 0.01), ("_WIND_DOWN_S", 600), ("_GRACE_S", 600)):
        monkeypatch.setattr(pools, name, seconds)
    first = pool.submit(calls.process_id, 1, topic="data").result()
    running(pool.submit(calls.slow_to_stop, topic="data")).cancel()
    assert pool.submit(calls.process_id, 2, topic="data").result() == first


def test_a_crash_gives_a_message_and_the_next_job_works(pool):
    with pytest.raises(SolveError, match="stopped unexpectedly"):
        pool.submit(calls.crash).result()
    assert pool.submit(calls.process_id, 1).result() != os.getpid()


def test_a_cancelled_job_that_does_not_listen_loses_its_worker(pool, monkeypatch):
    monkeypatch.setattr(pools, "_GRACE_S", 0.05)
    job = running(pool.submit(calls.deaf))
    job.cancel()
    with pytest.raises(SolveError):
        job.result()


def test_recent_answers_come_back_without_a_worker_and_old_ones_are_dropped(pool):
    first, *_, last = [pool.submit(calls.process_id, n).result() for n in range(3)]
    pool.close()
    assert pool.submit(calls.process_id, 2).result() == last
    assert pool.submit(calls.process_id, 0).result() != first
