"""Keeps what is seen apart for each test file. All files share one process and its modules."""

from __future__ import annotations

import os
import re
import sys
from collections import defaultdict
from types import CodeType, FrameType
from typing import Any, Callable

from .keeping import kept_lines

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
        # A probe may stand on the line of a lazy branch, which every caller passes.
        is_cached = any(code.co_firstlineno in lines for lines in self._kept_in(code))
        if is_cached or _is_module(code) or self._runs_once(frame.f_back):
            self.shared.lines[path].add(line)
        # What it calls may be shared, even if this test has called that before.
        if is_new and (_is_module(code) or self._kept_in(code)):
            self.rearm()

    def _runs_once(self, frame: FrameType | None) -> bool:
        while frame and frame.f_globals.get("__name__") != "__main__":
            code, line = frame.f_code, frame.f_lineno
            if _is_module(code) or any(line in lines for lines in self._kept_in(code)):
                return True
            frame = frame.f_back
        return False

    def _kept_in(self, code: CodeType) -> list[range]:
        if not self.is_ours(code.co_filename):
            return []
        return kept_lines(code.co_filename).get(code.co_firstlineno, [])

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


def _is_module(code: CodeType) -> bool:
    return code.co_name == "<module>" and code.co_filename.endswith(".py")
