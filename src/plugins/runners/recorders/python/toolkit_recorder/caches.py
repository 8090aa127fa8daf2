"""A hit of `lru_cache` runs no code. It is counted, though, and that shows who asked."""

from __future__ import annotations

import functools
import gc
import re
from types import CodeType
from typing import Any, Callable

from .places import Place, place_of

WRAPPER = type(functools.lru_cache()(print))
# As a template engine runs a filter once, while it compiles a template.
KEEPS_RESULTS = re.compile(r"cache|memo|compile|lazy|once", re.IGNORECASE)


class Caches:
    def __init__(self) -> None:
        # The functions behind any caching decorator that have run.
        self.all: set[Place] = set()
        # Those that an installed package has called for a result that it keeps.
        self.kept_by_others: set[Place] = set()
        self._wrapped: set[CodeType] = set()
        self._searched_for = 0
        self._wrappers: dict[Place, Any] = {}
        self._counts: dict[Place, object] = {}

    def hit_since_last_asked(self) -> set[Place]:
        if len(self.all) > self._searched_for:
            self.find_wrappers(self.all.__contains__)
        former = self._counts
        self._counts = {place: wrapper.cache_info() for place, wrapper in self._wrappers.items()}
        return {place for place, counts in self._counts.items() if counts != former.get(place)}

    def uncounted(self) -> set[Place]:
        return (self.all - set(self._wrappers)) | self.kept_by_others

    def may_keep_results(self, code: CodeType) -> bool:
        return code in self._wrapped or bool(KEEPS_RESULTS.search(code.co_name))

    def is_counted(self, place: Place) -> bool:
        return place in self._wrappers

    def find_wrappers(self, is_wanted: Callable[[Place], bool]) -> None:
        self._searched_for = len(self.all)
        for wrapper in [item for item in gc.get_objects() if type(item) is WRAPPER]:
            code = getattr(getattr(wrapper, "__wrapped__", None), "__code__", None)
            if not code:
                continue
            self._wrapped.add(code)
            if is_wanted(place_of(code)):
                self._wrappers[place_of(code)] = wrapper
