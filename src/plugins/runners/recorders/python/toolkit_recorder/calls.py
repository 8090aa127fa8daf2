"""Has each function of the repository report its first call."""

from __future__ import annotations

import ast
import builtins
import os
import re
import sys
import threading
from importlib.machinery import SourceFileLoader
from os.path import abspath
from types import CodeType, FrameType

from .syntax import parse
from .watcher import Watcher

# These compile a function again, and would stumble over a probe.
COMPILES_FUNCTIONS = re.compile(rb"\b(numba|triton|taichi|cython|torch|tensorflow|jax)\b")
# A function may be pickled, and run in a process that has no recorder.
PROBE = """
try:
    {key!r} in __toolkit_reported__ or __toolkit_report__({key!r})
except NameError:
    pass
"""
FREE_TOOL_IDS = (3, 4)


def watch_calls(watcher: Watcher) -> None:
    monitoring = getattr(sys, "monitoring", None)
    free = [tool for tool in FREE_TOOL_IDS if monitoring and monitoring.get_tool(tool) is None]
    if free:
        _monitor(watcher, free[0])
    elif os.environ.get("TOOLKIT_RECORD_PLAIN_CODE"):
        _profile(watcher)
    else:
        _add_probes(watcher)


def _monitor(watcher: Watcher, tool: int) -> None:
    monitoring = sys.monitoring

    def on_start(code: CodeType, _offset: int) -> object:
        if code.co_filename.endswith(".py") and watcher.is_ours(abspath(code.co_filename)):
            watcher.note_call(sys._getframe(1))
        return monitoring.DISABLE

    monitoring.use_tool_id(tool, "toolkit record")
    monitoring.register_callback(tool, monitoring.events.PY_START, on_start)
    monitoring.set_events(tool, monitoring.events.PY_START)
    watcher.rearm = monitoring.restart_events


def _profile(watcher: Watcher) -> None:
    """Slower than probes, for a repository that looks at bytecode and would see them."""
    reported: set[tuple[str, CodeType]] = set()

    def on_event(frame: FrameType, event: str, _arg: object) -> None:
        if event != "call":
            return
        code = frame.f_code
        if (code.co_filename, code) in reported:
            return
        reported.add((code.co_filename, code))
        if code.co_filename.endswith(".py") and watcher.is_ours(abspath(code.co_filename)):
            watcher.note_call(frame)

    watcher.rearm = reported.clear
    threading.setprofile(on_event)
    sys.setprofile(on_event)


def _add_probes(watcher: Watcher) -> None:
    """Before Python 3.12, a trace function would double the time and displace coverage.py."""
    reported: set[str] = set()

    def report(key: str) -> None:
        reported.add(key)
        watcher.note_call(sys._getframe(1))

    vars(builtins).update(__toolkit_reported__=reported, __toolkit_report__=report)
    watcher.rearm = reported.clear
    plain_code = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        path = loader.get_filename(name)
        # A subclass compiles in its own way.
        if type(loader) is not SourceFileLoader or not watcher.is_ours(abspath(path)):
            return plain_code(loader, name)
        source = loader.get_data(path)
        if COMPILES_FUNCTIONS.search(source):
            return plain_code(loader, name)
        return compile(_with_probes(source, path), path, "exec", dont_inherit=True)

    SourceFileLoader.get_code = get_code


def _with_probes(source: bytes, path: str) -> ast.Module:
    tree = parse(source, path)
    for node in list(ast.walk(tree)):
        if not isinstance(node, (ast.Module, ast.FunctionDef, ast.AsyncFunctionDef)) or not node.body:
            continue
        at = 0 if ast.get_docstring(node) is None else 1
        while at < len(node.body) and getattr(node.body[at], "module", None) == "__future__":
            at += 1
        key = f"{getattr(node, 'lineno', 0)} {path}"
        probe = parse(PROBE.format(key=key)).body[0]
        # It takes the line of its neighbour, so that tracebacks and line coverage stay the same.
        neighbour = node.body[min(at, len(node.body) - 1)]
        for part in ast.walk(probe):
            ast.copy_location(part, neighbour)
        node.body.insert(at, probe)
    return tree
