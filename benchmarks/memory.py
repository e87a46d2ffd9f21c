"""Resident memory in bytes, from Linux's /proc. Elsewhere it is unknown, and reads as 0."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

SAMPLE_SECONDS = 0.02


def high_water_mark(pid: int | str = "self") -> int:
    # Not getrusage, whose figure starts at the size of the parent process.
    return _status(pid, "VmHWM")


def default_cap() -> float:
    """Three quarters of the machine's memory."""
    return 0.75 * os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


class Sampler(threading.Thread):
    """Samples the memory of a process and its descendants. A shared page counts once for each."""

    def __init__(self, pid: int, cap: float, on_excess: Callable[[], None]) -> None:
        super().__init__(daemon=True)
        self._pid, self._cap, self._on_excess = pid, cap, on_excess
        self.is_over_cap = False
        self._ended = threading.Event()
        self._samples: list[tuple[float, int]] = []
        self.main_peak = 0
        """The peak of the process without its descendants."""

    def run(self) -> None:
        while not self._ended.wait(SAMPLE_SECONDS):
            self.main_peak = max(self.main_peak, high_water_mark(self._pid))
            total = sum(_status(pid, "VmRSS") for pid in _process_tree(self._pid))
            self._samples.append((time.monotonic(), max(total, self.main_peak)))
            if total > self._cap:
                self.is_over_cap = True
                self._on_excess()

    def finish(self) -> None:
        self._ended.set()
        self.join()

    def peak_until(self, moment: float) -> int:
        return max((size for taken, size in self._samples if taken <= moment), default=0)


def _process_tree(pid: int) -> list[int]:
    members = [pid]
    with suppress(OSError):
        for thread in Path(f"/proc/{pid}/task").iterdir():
            with suppress(OSError):
                for child in (thread / "children").read_text().split():
                    members += _process_tree(int(child))
    return members


def _status(pid: int | str, field: str) -> int:
    with suppress(OSError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith(field):
                return int(line.split()[1]) * 1024
    return 0
