"""Callbacks, threads and signals during a run."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import pef


def test_progress_passes_through_the_stages(plan):
    reports = []
    plan.run(progress=reports.append)
    assert reports[0].stage == "global" and len({report.stage for report in reports}) > 1
    assert all(0 <= report.fraction <= 1 for report in reports)


def test_an_exception_in_a_callback_comes_out_of_the_call(plan):
    before, reports = plan.render("saved"), []
    plan.copy().run(progress=reports.append)
    for last in (1, len(reports)):
        calls = []

        def fail(report, calls=calls, last=last):
            calls.append(report)
            if len(calls) == last or report == reports[-1]:
                raise ZeroDivisionError

        with pytest.raises(ZeroDivisionError):
            plan.run(progress=fail, effort="default", threads=1)
        assert plan.render("saved") == before
    assert plan.run()["wirelength"] > 0


def test_a_callback_cannot_change_the_design(plan):
    with pytest.raises(pef.WrongOrderError):
        plan.run(progress=lambda _: plan.add_module("late", area=1))
    assert "late" not in plan


@pytest.fixture
def interruptible():
    """A shell starts its background jobs with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_cancels_and_leaves_the_design(slow, interruptible):
    before = slow.render("saved")
    # The timer's thread gets to run only because the run has released the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        slow.run()
    assert slow.render("saved") == before


@pytest.mark.parametrize("stop", [pef.Floorplan.cancel, pef.Floorplan.close])
def test_another_thread_can_stop_a_run_but_not_change_the_design(slow, stop):
    started = threading.Event()
    with ThreadPoolExecutor() as pool:
        run = pool.submit(slow.run, progress=lambda _: started.set())
        assert started.wait(600)
        with pytest.raises(pef.WrongOrderError):
            slow.add_blockage((0, 0, 1, 1))
        stop(slow)
        assert isinstance(run.exception(), pef.CancelledError)


def test_candidates_are_listed_and_chosen_by_number():
    plan = pef.read(Path(__file__).parents[2] / "examples/soc/soc.aux")
    plan.run(candidates=3)
    figures = plan.candidates()
    plan.choose_candidate(2)
    assert [each["candidate"] for each in figures] == [0, 1, 2]
    assert plan.evaluate()["wirelength"] == figures[2]["wirelength"] == plan.wirelength()
