"""Keeps what is seen apart for each test file, although all share one process and its modules."""

from __future__ import annotations

import os
import re
import sys
from collections import defaultdict
from os.path import abspath
from types import CodeType, FrameType
from typing import Any, Callable

from .caches import Caches
from .keeping import kept_lines
from .places import Place, is_module, place_of

STARTS_PROCESS = {"subprocess.Popen", "os.system", "os.fork", "os.posix_spawn", "os.spawn"}
TOUCHES_FILE = {"open", "os.listdir", "os.scandir"}
# These read code to import it, or to show where a test failed.
READS_CODE = re.compile(r"importlib|_pytest|linecache|tokenize|toolkit_recorder")


class Sight:
    def __init__(self) -> None:
        self.ran: set[Place] = set()
        self.read: set[str] = set()
        self.listed: set[str] = set()
        self.gap: str | None = None

    def add(self, other: Sight) -> None:
        self.ran |= other.ran
        self.read |= other.read
        self.listed |= other.listed
        self.gap = self.gap or other.gap


class Watcher:
    def __init__(self, root: str) -> None:
        self.root = root + os.sep
        # What runs before the tests, and between them.
        self.for_all = self.current = Sight()
        # What ran once for a module's import, or for a function that keeps the result.
        self.kept_by: dict[Place, set[Place]] = defaultdict(set)
        self.caches = Caches()
        self.is_collecting = False
        self._entered: set[Place] = set()
        # Makes every function report itself once more.
        self.rearm: Callable[[], None] = lambda: None
        sys.addaudithook(self._audit)

    def is_ours(self, path: str) -> bool:
        return path.startswith(self.root) and "site-packages" not in path

    def switch_to(self, sight: Sight) -> Sight:
        former = self.current
        if sight is not former:
            hit = self.caches.hit_since_last_asked()
            if former is not self.for_all:
                former.ran |= hit
            self.current = sight
            self._entered.clear()
            self.rearm()
        return former

    def note_call(self, frame: FrameType) -> None:
        try:
            self._note_call(frame)
        except Exception:
            # As near the limit of recursion, or where a test has replaced what we call.
            self.current.gap = "the recorder lost track"

    def _note_call(self, frame: FrameType) -> None:
        code = frame.f_code
        place = place_of(code)
        kept = self._kept_in(code)
        is_new = place not in self._entered
        self._entered.add(place)
        if any(code.co_firstlineno in lines for lines in kept):
            self.caches.all.add(place)
        if place[1] and self._is_kept_by_others(frame):
            self.caches.kept_by_others.add(place)
        keeper = self._keeper_above(frame if is_module(code) else frame.f_back)
        if keeper:
            self.kept_by[keeper].add(place)
        # Collecting imports each test file, and only its own imports concern it.
        if not (keeper and self.is_collecting):
            # Any later test may use a module that is imported in another way.
            (self.for_all if keeper and keeper[1] == 0 else self.current).ran.add(place)
        # What it calls is kept, even if that has been called before.
        if is_module(code) or (kept and is_new):
            self.rearm()

    def _is_kept_by_others(self, frame: FrameType) -> bool:
        """Whether installed code that keeps results lies between this call and its test."""
        caller = frame.f_back
        while caller and "_pytest" not in caller.f_code.co_filename:
            code = caller.f_code
            if not self.is_ours(code.co_filename) and self.caches.may_keep_results(code):
                return True
            caller = caller.f_back
        return False

    def _keeper_above(self, frame: FrameType | None) -> Place | None:
        while frame:
            code, line = frame.f_code, frame.f_lineno
            is_import = is_module(code) and frame.f_globals.get("__name__") != "__main__"
            if is_import and self.is_ours(abspath(code.co_filename)):
                return place_of(code)
            if any(line in lines for lines in self._kept_in(code)):
                return place_of(code)
            frame = frame.f_back
        return None

    def _kept_in(self, code: CodeType) -> list[range]:
        if not self.is_ours(code.co_filename) or code.co_name.startswith("<"):
            return []
        # As in `fast = lru_cache(slow)`.
        if self.caches.is_counted((code.co_filename, code.co_firstlineno)):
            return [range(code.co_firstlineno, sys.maxsize)]
        return kept_lines(code.co_filename).get(code.co_firstlineno, [])

    def with_kept(self, places: set[Place]) -> set[Place]:
        """Adds what ran for the results that these functions keep."""
        found, queue = set(places), list(places)
        for place in queue:
            more = self.kept_by.get(place, set()) - found if place[1] else set()
            found |= more
            queue.extend(more)
        return found

    def _audit(self, event: str, args: tuple[Any, ...]) -> None:
        if event in STARTS_PROCESS:
            self.current.gap = "starts a process or a thread"
        elif event in TOUCHES_FILE and isinstance(args[0], (str, bytes, os.PathLike)):
            try:
                path = abspath(os.fsdecode(args[0]))
                caller = sys._getframe(1).f_code.co_filename
            except Exception:
                return
            is_data = event == "open" and not path.endswith((".py", ".pyc"))
            if self.is_ours(path) and (is_data or not READS_CODE.search(caller)):
                (self.current.read if event == "open" else self.current.listed).add(path)
