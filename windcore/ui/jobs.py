"""Background work that outlives a page. Heavy jobs queue, one at a time."""

import logging
import os
import queue
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from windcore.errors import WindcoreError
from windcore.progress import CancelledError, Progress

Lane = Literal["heavy", "light"]
_WORKERS = {"heavy": 1, "light": 3}
_REMEMBERED = 200
_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    """Work that stores its own result. `owners` are the projects that are waiting for it."""

    work: Callable[[Progress], object] | None
    owners: set[str] = field(default_factory=set)
    done: float = 0.0
    doing: str = "Waiting for other work to finish"
    partial: object = None
    error: str | None = None
    cancelled: bool = False
    ended: threading.Event = field(default_factory=threading.Event)

    def report(self, done: float, doing: str, partial: object = None) -> None:
        """The job's `Progress`."""
        if self.cancelled:
            raise CancelledError
        self.done, self.doing = max(self.done, min(done, 1.0)), doing
        self.partial = self.partial if partial is None else partial

    def run(self) -> None:
        """Do the work, unless it was cancelled in the queue."""
        try:
            self.report(0.0, "Starting")
            if self.work:
                self.work(self.report)
        except CancelledError:
            pass
        except WindcoreError as error:
            self.error = str(error)
        except Exception:
            _log.exception("A background job failed")
            self.error = "The computation failed unexpectedly. The server's log has the details."
        finally:
            self.work = self.partial = None
            self.ended.set()


_guard = threading.Lock()
_by_key: OrderedDict[str, Job] = OrderedDict()
_by_owner: dict[str, Job] = {}


@cache
def _queue(lane: Lane) -> queue.SimpleQueue[Job]:
    waiting: queue.SimpleQueue[Job] = queue.SimpleQueue()

    def serve() -> None:
        if lane == "heavy" and sys.platform == "linux":  # Where a priority is the thread's own.
            os.nice(10)
        while True:
            waiting.get().run()

    # Daemon threads, unlike an executor's, do not keep a stopped server alive until a job ends.
    for _ in range(_WORKERS[lane]):
        threading.Thread(target=serve, name=f"{lane} job", daemon=True).start()
    return waiting


def submit(owner: str, key: str, work: Callable[[Progress], object], lane: Lane) -> Job:
    """The job for a key, started if there is none. It replaces the owner's earlier job."""
    with _guard:
        job = _by_key.get(key)
        if job is None or job.cancelled or (job.ended.is_set() and not job.error):
            job = _by_key[key] = Job(work)
            _queue(lane).put(job)
        if _by_owner.get(owner) is not job:
            _release(owner)
        _by_owner[owner] = job
        job.owners.add(owner)
        while len(_by_key) > _REMEMBERED:
            _by_key.popitem(last=False)
        return job


def cancel(owner: str) -> None:
    """Stop an owner's job, unless others are waiting for it too."""
    with _guard:
        _release(owner)


def forget(key: str) -> None:
    """Drop a failed job, so that it can be tried again."""
    with _guard:
        _by_key.pop(key, None)


def _release(owner: str) -> None:
    if job := _by_owner.pop(owner, None):
        job.owners.discard(owner)
        job.cancelled = not job.owners and not job.ended.is_set()
