"""Independent tasks, run here, on local processes, on any executor, or on a Dask cluster."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any

from ..arithmetic.clock import check_time, watch
from ..arithmetic.errors import InvalidInput, NotConverged
from ..arithmetic.limits import whole_number
from ..arithmetic.precision import LOCK

Work = Callable[[Any], Any]

_WORTH_A_POOL = 1.0  # seconds of work that is left
_TRIAL_SECONDS = 0.2
_POLL_SECONDS = 0.005
_MOST_DEATHS = 4  # in a row, with no task finished between them
_TASKS_AHEAD = 256  # on an executor whose size is not known
_MOST_WORKERS = 1024
_CONNECT_SECONDS = 10
_CAN_FORK = sys.platform == "linux"

_inherited: list[Work] = []  # in a local worker: what it is to run


class Workers(ExitStack):
    """With nothing chosen, tasks start in this process and move to all cores once that is seen to pay."""

    def __init__(self, work: Work, count: Any = None, executor: Any = None, scheduler: Any = None) -> None:
        super().__init__()
        if sum(choice is not None for choice in (count, executor, scheduler)) > 1:
            raise InvalidInput("give one of workers, executor and scheduler, not several")
        self._work, self._is_chosen = work, count is not None
        self._count = _cores() if count is None else whole_number(count, "workers", 1, _MOST_WORKERS)
        self._pool: ProcessPoolExecutor | None = None
        self._executor = _read_executor(executor if scheduler is None else self.enter_context(_connect(scheduler)))
        if isinstance(self._executor, ProcessPoolExecutor) and not _can_pickle(work):
            raise _cannot_send("it cannot be pickled")
        if self._executor is None and not _can_start_processes(work):
            self._count = 1
        self.callback(self._stop_pool)

    def results(self, tasks: Sequence[Any], prepare: Work = lambda task: task) -> Iterator[tuple[int, Any]]:
        """The place and the result of each task, in any order. Call it with the engine's lock held.

        `prepare` sees a task just before it starts, and may add what earlier results have shown.
        """
        waiting, started = deque(range(len(tasks))), time.monotonic()
        while waiting and not self._is_worth_sending(time.monotonic() - started, len(tasks), len(waiting)):
            check_time()
            place = waiting.popleft()
            yield place, self._work(prepare(tasks[place]))
        running: dict[Future[Any], int] = {}
        try:
            with _noting_interrupts() as interrupts:
                for outcome in self._sent(lambda place: prepare(tasks[place]), waiting, running):
                    if interrupts:
                        raise KeyboardInterrupt
                    yield outcome
        finally:
            for future in running:
                future.cancel()

    def _is_worth_sending(self, spent: float, total: int, left: int) -> bool:
        if self._executor is not None or self._count == 1 or self._is_chosen:
            return self._executor is not None or self._count > 1
        return left > 1 and spent > _TRIAL_SECONDS and spent * left > _WORTH_A_POOL * (total - left)

    def _sent(self, task_at: Work, waiting: deque[int], running: dict[Future[Any], int]) -> Iterator[tuple[int, Any]]:
        deaths, pause = 0, threading.Condition(LOCK)
        while waiting or running:
            try:
                while waiting and len(running) < (_TASKS_AHEAD if self._executor else 4 * self._count):
                    running[self._submit(task_at(waiting[0]))] = waiting[0]
                    waiting.popleft()
                for future in [future for future in running if future.done()]:
                    result = future.result()
                    deaths = 0
                    yield running.pop(future), result
            except (Exception, CancelledError) as error:
                if not _is_death(error):
                    raise
                deaths += 1
                self._start_again(error, deaths, waiting, running)
            check_time()
            if running:
                pause.wait(_POLL_SECONDS)  # lets go of the lock, which tasks on threads need

    def _start_again(self, error: BaseException, deaths: int, waiting: deque[int], running: dict[Any, int]) -> None:
        if deaths >= _MOST_DEATHS:
            raise NotConverged(
                f"a worker died {deaths} times in a row: the code that it runs crashes, or memory runs out"
            ) from None
        for future in running:
            future.cancel()
        waiting.extendleft(sorted(running.values(), reverse=True))
        running.clear()
        self._stop_pool()
        if isinstance(error, BrokenExecutor):  # it is of no more use, so local processes finish the work
            self._executor = None

    def _submit(self, task: Any) -> Future[Any]:
        if self._executor is not None:
            try:
                return self._executor.submit(self._work, task)
            except BrokenExecutor:
                raise
            except (TypeError, RuntimeError, pickle.PicklingError) as error:
                raise _cannot_send(str(error)) from None
        if self._pool is None:
            # A forked worker inherits a lambda, and needs no `if __name__ == "__main__"` in the user's script.
            context = multiprocessing.get_context("fork" if _CAN_FORK else "spawn")
            self._pool = ProcessPoolExecutor(self._count, context, _start_worker, (self._work, os.getpid()))
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # of NumPy's idle threads
            return self._pool.submit(_run_inherited, task)

    def _stop_pool(self) -> None:
        pool, self._pool = self._pool, None
        if pool is not None:
            for process in list(pool._processes.values()):  # a task that is under way may take minutes
                process.kill()
            pool.shutdown(cancel_futures=True)


@contextmanager
def _noting_interrupts() -> Iterator[list[int]]:
    """Python drops a Ctrl-C that lands in a finalizer, and Dask's futures have many. This keeps a record of it."""
    noted: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield noted
        return

    def note(number: int, _frame: Any) -> None:
        noted.append(number)
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, note)
    try:
        yield noted
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if noted:
        raise KeyboardInterrupt


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _can_start_processes(work: Work) -> bool:
    return not multiprocessing.current_process().daemon and not _inherited and (_CAN_FORK or _can_pickle(work))


def _can_pickle(work: Work) -> bool:
    try:
        pickle.dumps(work)
    except (pickle.PicklingError, TypeError, AttributeError, ValueError):
        return False
    return True


def _cannot_send(reason: str) -> InvalidInput:
    return InvalidInput(
        f"the work cannot be sent to the executor ({reason:.200}); use a function from the top level of a module, "
        "or workers= instead"
    )


def _is_death(error: BaseException) -> bool:
    return isinstance(error, BrokenExecutor | CancelledError) or type(error).__name__ == "KilledWorker"


def _read_executor(given: Any) -> Executor | None:
    if hasattr(given, "get_executor"):  # a Dask client
        given = given.get_executor(pure=False)
    if given is not None and not isinstance(given, Executor):
        raise InvalidInput(f"executor must be a concurrent.futures executor or a Dask client, not {given!r:.40}")
    return given


def _connect(address: Any) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InvalidInput('a scheduler needs Dask: install the extra, as in pip install ".[dask]"') from None
    if not isinstance(address, str) or not address:
        raise InvalidInput(f"scheduler must be an address such as tcp://127.0.0.1:8786, not {address!r:.40}")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InvalidInput(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _start_worker(work: Work, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers
    watch(None)
    _inherited.append(work)
    threading.Thread(target=_leave_with, args=(parent,), daemon=True).start()


def _leave_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _run_inherited(task: Any) -> Any:
    return _inherited[0](task)
