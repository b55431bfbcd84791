import os
import signal

import pytest

from oracle import InputError, UndecidedError, workers


def test_a_worker_that_is_still_starting_leaves_ctrl_c_to_the_parent(monkeypatch):
    serve = workers._serve

    def interrupted_at_once(*arguments):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.kill(os.getpid(), signal.SIGINT)
        serve(*arguments)

    monkeypatch.setattr(workers, "_serve", interrupted_at_once)
    assert workers.run_all(lambda n, _: n * n, range(5), 2, workers.silently) == [0, 1, 4, 9, 16]


def refuse(*_):
    raise InputError("refused")


@pytest.mark.parametrize(
    ("work", "error"), [(refuse, InputError), (lambda *_: os._exit(1), UndecidedError)]
)
def test_a_task_that_fails_or_dies_is_not_left_out(work, error):
    with pytest.raises(error):
        workers.run_all(work, range(3), 2, workers.silently)


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_result_is_handed_over_before_a_later_task_fails(jobs):
    def work(n, _tell):
        if n == 3:
            raise ValueError(n)
        return n * n

    kept = {}
    with pytest.raises(ValueError, match="3"):
        workers.run_all(work, range(4), jobs, workers.silently, finished=kept.__setitem__)
    assert len(kept) >= 4 - jobs
    assert kept.items() <= {0: 0, 1: 1, 2: 4}.items()
