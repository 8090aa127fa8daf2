"""Writes which test files run each function, for bench/test-selection.mjs:

    python3 bench/python-truth.py PACKAGE_FOLDER TEST_FILE... > TRUTH.json

Run it at the root of a checkout whose tests you have read. Each file runs in a process of its own
under a trace function, so that no test gets a result from another. Calls during collection do not count.
"""

import ast
import json
import subprocess
import sys
import tempfile
from pathlib import Path

RUN_ONE = """
import json, sys, threading, pytest
calls = set()
def note(frame, event, _):
    if event == "line":
        calls.add((frame.f_code.co_filename, frame.f_code.co_firstlineno))
        frame.f_trace_lines = False
    return note
def on_call(frame, event, _):
    place = (frame.f_code.co_filename, frame.f_code.co_firstlineno)
    # A generator that is dropped before it starts is called too, but runs no line.
    return None if place in calls else note
class AfterCollection:
    def pytest_collection_finish(self):
        threading.settrace(on_call)
        sys.settrace(on_call)
pytest.main(["-q", "-p", "no:cacheprovider", sys.argv[1]], plugins=[AfterCollection()])
sys.settrace(None)
json.dump(list(calls), open(sys.argv[2], "w"))
"""


def calls_of(test: str) -> set:
    with tempfile.NamedTemporaryFile("r") as output:
        subprocess.run([sys.executable, "-c", RUN_ONE, test, output.name], capture_output=True)
        return {(Path(file).resolve(), line) for file, line in json.load(output)}


def functions_in(body: list):
    for node in body:
        if isinstance(node, ast.ClassDef):
            yield from functions_in(node.body)
        elif isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
            yield node


folder, *tests = sys.argv[1:]
calls = [calls_of(test) for test in tests]
functions = []
for path in sorted(Path(folder).rglob("*.py")):
    for function in functions_in(ast.parse(path.read_bytes()).body):
        place = (path.resolve(), min(node.lineno for node in [function, *function.decorator_list]))
        ran = [position for position, made in enumerate(calls) if place in made]
        last = function.body[-1]
        if ran and last.lineno > function.lineno and not getattr(last, "decorator_list", None):
            functions.append({"path": str(path), "line": last.lineno, "column": last.col_offset, "tests": ran})
commit = subprocess.check_output(["git", "rev-parse", "HEAD"], text=True).strip()
json.dump({"commit": commit, "tests": tests, "functions": functions}, sys.stdout)
