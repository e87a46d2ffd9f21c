"""A pool of helper processes for parsing on several cores.

Unlike those of `multiprocessing`, the helpers are fresh interpreters that import only this package.
So the caller's script needs no main guard, and its threads are not forked. If a helper does not
deliver a result, for any reason, the task is run again in the main process, and only that run can
raise an exception.
"""

import os
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from queue import SimpleQueue
from threading import Condition, Semaphore, Thread
from typing import IO, TYPE_CHECKING, Any, Generic, Self, TypeVar

from worl_rdf.options import Options

if TYPE_CHECKING:
    from subprocess import Popen

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_HELPERS = 5
"""More helpers would only wait for the main process, which merges all that they parse."""
_TASKS_PER_HELPER = 3
_PIPE_SIZE = 1 << 20
_PROGRAM = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve; serve()"
)


class CannotCut(Exception):
    """The document must be read as a whole, which also finds the place of any error."""


@dataclass(eq=False)
class Task(Generic[Result]):
    call: Callable[[], Result]
    is_done: bool = False
    result: Result | None = None
    """None if the task is not done, or if the call failed."""


class Workers:
    """A queue of tasks, served by the helpers and by this process while it waits for a result.

    With no helpers, each task runs when its result is asked for.
    """

    def __init__(self, helpers: int = 0) -> None:
        self._changed = Condition()
        self._waiting: deque[Task[Any]] = deque()
        self._is_closed = False
        self._processes = [process for _ in range(helpers) if (process := _start())]
        self._threads = [Thread(target=self._feed, args=[p], daemon=True) for p in self._processes]
        self.look_ahead = 1 + 5 * len(self._processes)
        """How many tasks to submit in advance, so that all processes stay busy."""
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
        for process, thread in zip(self._processes, self._threads, strict=True):
            process.kill()
            thread.join()
            with suppress(OSError), process:
                pass

    def submit(self, function: Callable[..., Result], *arguments: object) -> Task[Result]:
        """Queue a call. The function must have no side effects, as it may run twice or never."""
        task = Task(partial(function, *arguments))
        with self._changed:
            self._waiting.append(task)
            self._changed.notify_all()
        return task

    def cancel(self, task: Task[Any]) -> bool:
        """Remove the task from the queue. False if it has already been started."""
        with self._changed:
            is_waiting = task in self._waiting
            if is_waiting:
                self._waiting.remove(task)
            return is_waiting

    def result(self, task: Task[Result]) -> Result:
        """The task's result. While a helper runs the task, this process runs later ones."""
        if self.cancel(task):
            return task.call()
        while other := self._take(unless=lambda: task.is_done):
            with suppress(Exception):
                other.result = other.call()
            other.is_done = True
        return task.call() if task.result is None else task.result

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """The result for each item, in order. Only a few items are taken ahead of their turn."""
        tasks = (self.submit(function, item) for item in items)
        ahead: deque[Task[Result]] = deque()
        try:
            while True:
                ahead.extend(islice(tasks, self.look_ahead - len(ahead)))
                if not ahead:
                    return
                yield self.result(ahead.popleft())
        finally:
            for task in ahead:
                self.cancel(task)

    def _take(self, unless: Callable[[], bool]) -> Task[Any] | None:
        """Wait for the next task in the queue. None as soon as `unless()` holds."""
        with self._changed:
            self._changed.wait_for(lambda: unless() or self._waiting)
            return None if unless() else self._waiting.popleft()

    def _feed(self, process: "Popen[bytes]") -> None:
        """Send tasks to one helper, until it dies or the pool closes.

        The helper has its next task before it finishes one. Otherwise it would be idle for as long
        as this thread waits for the interpreter's lock.
        """
        assert process.stdin and process.stdout
        sent: SimpleQueue[Task[Any] | None] = SimpleQueue()
        room = Semaphore(_TASKS_PER_HELPER)
        collector = Thread(target=self._collect, args=[process.stdout, sent, room], daemon=True)
        collector.start()
        with suppress(Exception):
            pickle.dump(sys.path, process.stdin)
            process.stdin.flush()
            pickle.load(process.stdout)  # Give it no task until it has started up.
            while room.acquire() and (task := self._take(unless=lambda: self._is_closed)):
                try:
                    process.stdin.write(pickle.dumps(task.call))
                    process.stdin.flush()
                except Exception:
                    self._finish(task)
                    raise
                sent.put(task)
        sent.put(None)
        collector.join()

    def _collect(
        self, results: IO[bytes], sent: "SimpleQueue[Task[Any] | None]", room: Semaphore
    ) -> None:
        """Read a helper's results. After one that cannot be read, the rest are out of step."""
        is_in_step = True
        while task := sent.get():
            try:
                task.result = pickle.load(results) if is_in_step else None
            except Exception:
                is_in_step = False
            self._finish(task)
            room.release()

    def _finish(self, task: Task[Any]) -> None:
        with self._changed:
            task.is_done = True
            self._changed.notify_all()


def for_helpers(options: Options) -> Options:
    """The options without the caller's functions and sessions, which cannot be pickled."""
    return replace(options, rules=None, facts=None, externals=None, spark=None)


def spare_cores() -> int:
    """How many helpers are worth starting on this machine."""
    # In a frozen or embedded Python, the executable is the application itself.
    program = os.path.basename(sys.executable or "").lower()
    if getattr(sys, "frozen", False) or not program.startswith(("python", "pypy")):
        return 0
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min((cores or 1) - 1, _MOST_HELPERS)


def serve() -> None:
    """A helper's main loop. It ends with an exception when the parent closes the pipe or dies."""
    result = None
    while True:
        sys.stdout.buffer.write(pickle.dumps(result))
        sys.stdout.buffer.flush()
        call = pickle.load(sys.stdin.buffer)
        try:
            result = call()
        except Exception:
            result = None


def _start() -> "Popen[bytes] | None":
    from subprocess import DEVNULL, PIPE, Popen

    try:
        return Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=PIPE,
            stdout=PIPE,
            stderr=DEVNULL,
            pipesize=_PIPE_SIZE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except OSError:
        return None
