"""Follows pytest from file to file, and writes a take for each. `take.ts` has the format."""

from __future__ import annotations

import json
import os
import uuid
from collections import Counter, defaultdict
from typing import Any, Iterator

import pytest

from .calls import watch_calls
from .places import Place
from .watcher import Sight, Watcher

OUTLASTS_FILE = ("session", "package")


class Recorder:
    def __init__(self, folder: str, root: str) -> None:
        self.folder = folder
        self.watcher = Watcher(root)
        self.by_test: dict[str, Sight] = defaultdict(Sight)
        # By name, the fixtures that are set up once, and those that each file asks for.
        self.by_fixture: dict[str, Sight] = defaultdict(Sight)
        self.fixtures_of: dict[str, set[str]] = defaultdict(set)
        self.planned: Counter[str] = Counter()
        self.done: Counter[str] = Counter()
        self.failed: set[str] = set()
        self.skipping: set[str] = set()
        watch_calls(self.watcher)

    @pytest.hookimpl(hookwrapper=True)
    def pytest_collection(self) -> Iterator[None]:
        self.watcher.is_collecting = True
        yield
        self.watcher.is_collecting = False
        self.watcher.caches.find_wrappers(lambda place: self.watcher.is_ours(place[0]))

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        # What a test starts is no test of this suite. The workers of xdist have started by now.
        os.environ.pop("TOOLKIT_RECORD_FOLDER", None)
        self.planned[_file_of(item)] += 1

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Iterator[None]:
        self.watcher.switch_to(self.by_test[_file_of(item)])
        outcome: Any = yield
        self.done[_file_of(item)] += outcome.excinfo is None

    @pytest.hookimpl(hookwrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> Iterator[None]:
        watcher = self.watcher
        if fixturedef.scope not in OUTLASTS_FILE:
            yield
            return
        sight = self.by_fixture[fixturedef.argname]
        # Finalizers run last to first, so these two enclose the fixture's own.
        former = [watcher.switch_to(sight)]
        fixturedef.addfinalizer(lambda: former and watcher.switch_to(former.pop()))
        yield
        watcher.switch_to(former.pop())
        fixturedef.addfinalizer(lambda: former.append(watcher.switch_to(sight)))

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Iterator[None]:
        outcome: Any = yield
        report = outcome.get_result()
        # The request also knows those that a test asks for as it runs.
        request = getattr(item, "_request", None) or item
        self.fixtures_of[_file_of(item)].update(getattr(request, "fixturenames", []))
        never_runs = hasattr(report, "wasxfail") or item.get_closest_marker("skip")
        if report.failed:
            self.failed.add(_file_of(item))
        elif report.skipped and not never_runs:
            self.skipping.add(_file_of(item))

    @pytest.hookimpl(trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        config = session.config
        # The other tests of such a file are not even collected.
        is_narrowed = config.getoption("lf", False) or any("::" in str(arg) for arg in config.args)
        watcher = self.watcher
        watcher.switch_to(watcher.for_all)
        imports = [keeper for keeper in watcher.kept_by if keeper[1] == 0]
        once = {
            "linesForAll": self._lines(watcher.for_all.ran),
            "linesOnImport": {path: self._lines(watcher.kept_by[path, 0]) for path, _ in imports},
            "sharedLines": self._lines(watcher.caches.uncounted()),
        }
        for test, sight in self.by_test.items():
            for name in self.fixtures_of[test] & set(self.by_fixture):
                sight.add(self.by_fixture[name])
            gap = "skipped tests" if test in self.skipping else None
            take = {
                "test": test,
                "lines": self._lines(sight.ran),
                "read": list(sight.read),
                "listed": list(sight.listed),
                "sharesModules": True,
                "gap": sight.gap or gap,
                "failure": "failed" if test in self.failed else None,
                "share": [0 if is_narrowed else self.done[test], self.planned[test]],
                **once,
            }
            once = {}
            self._write({key: value for key, value in take.items() if value is not None})

    def _lines(self, places: set[Place]) -> dict[str, list[int]]:
        lines = defaultdict(list)
        for path, line in sorted(self.watcher.with_kept(places)):
            lines[path].append(line)
        return lines

    def _write(self, take: dict[str, Any]) -> None:
        draft = os.path.join(self.folder, uuid.uuid4().hex)
        try:
            with open(draft, "w", encoding="utf-8") as file:
                json.dump(take, file)
            os.replace(draft, f"{draft}.take.json")
        except OSError:
            # A full disk must not fail the tests. The file then counts as not recorded.
            pass


def _file_of(item: pytest.Item) -> str:
    return str(getattr(item, "path", None) or item.fspath)
