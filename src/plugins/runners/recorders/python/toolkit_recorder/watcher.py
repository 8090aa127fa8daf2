"""Keeps what is seen apart for each test file. All files share one process and its modules."""

from __future__ import annotations

import linecache
import os
import re
import sys
from collections import defaultdict
from types import CodeType, FrameType
from typing import Any, Callable

CACHING = re.compile(r"@[\w.]*(cache|memo)(?!\w*property)")
STARTS_PROCESS = {"subprocess.Popen", "os.system", "os.fork", "os.posix_spawn", "os.spawn"}
TOUCHES_FILE = {"open", "os.listdir", "os.scandir"}
# These read code to import it, or to show where a test failed.
READS_CODE = re.compile(r"importlib|_pytest|linecache|tokenize|toolkit_recorder")


class Sight:
    def __init__(self) -> None:
        self.lines: dict[str, set[int]] = defaultdict(set)
        self.read: set[str] = set()
        self.listed: set[str] = set()
        self.starts_process = False


class Watcher:
    def __init__(self, root: str) -> None:
        self.root = root + os.sep
        self.by_test: dict[str, Sight] = defaultdict(Sight)
        # What runs once and serves every test: imports, caches, and the session's fixtures.
        self.shared = self.current = Sight()
        # Makes every function report itself once more.
        self.rearm: Callable[[], None] = lambda: None
        self._is_cached: dict[tuple[str, int], bool] = {}
        sys.addaudithook(self._audit)

    def is_ours(self, path: str) -> bool:
        return path.startswith(self.root) and "site-packages" not in path

    def switch_to(self, sight: Sight) -> Sight:
        former, self.current = self.current, sight
        if sight is not former:
            self.rearm()
        return former

    def note_call(self, frame: FrameType) -> None:
        code = frame.f_code
        path = os.path.abspath(code.co_filename)
        # A module, a lambda and a comprehension are no function, but show that the file is seen.
        line = 0 if code.co_name.startswith("<") else code.co_firstlineno
        is_new = line not in self.current.lines[path]
        self.current.lines[path].add(line)
        if self.current is self.shared:
            return
        if self._runs_once(frame):
            self.shared.lines[path].add(line)
        # What it calls is shared too, even if this test has called that before.
        if is_new and self._keeps_result(code):
            self.rearm()

    def _runs_once(self, frame: FrameType | None) -> bool:
        while frame and frame.f_globals.get("__name__") != "__main__":
            if self._keeps_result(frame.f_code):
                return True
            frame = frame.f_back
        return False

    def _keeps_result(self, code: CodeType) -> bool:
        if code.co_name == "<module>":
            return code.co_filename.endswith(".py")
        place = (code.co_filename, code.co_firstlineno)
        if place not in self._is_cached:
            self._is_cached[place] = self.is_ours(place[0]) and _has_caching_decorator(*place)
        return self._is_cached[place]

    def _audit(self, event: str, args: tuple[Any, ...]) -> None:
        if event in STARTS_PROCESS:
            self.current.starts_process = True
        elif event in TOUCHES_FILE and isinstance(args[0], (str, bytes, os.PathLike)):
            try:
                path = os.path.abspath(os.fsdecode(args[0]))
                caller = sys._getframe(1).f_code.co_filename
            except (OSError, ValueError):
                return
            is_data = event == "open" and not path.endswith((".py", ".pyc"))
            if self.is_ours(path) and (is_data or not READS_CODE.search(caller)):
                (self.current.read if event == "open" else self.current.listed).add(path)


def _has_caching_decorator(path: str, first_line: int) -> bool:
    for text in linecache.getlines(path)[first_line - 1 :]:
        if re.match(r"\s*(async +)?def ", text):
            break
        if CACHING.search(text):
            return True
    return False
