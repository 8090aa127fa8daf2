"""Finds the code whose result is kept, so that only the first test to need it runs it."""

from __future__ import annotations

import ast
import re
import warnings
from functools import lru_cache
from io import open_code
from typing import Iterator

from .syntax import parse

CACHING = re.compile(r"cache|memo|lazy|once", re.IGNORECASE)
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
ASKS_IF_SET = (ast.Is, ast.IsNot, ast.In, ast.NotIn)


@lru_cache(maxsize=None)
def kept_lines(path: str) -> dict[int, list[range]]:
    """By the first line of each function that has any."""
    try:
        # A test may be watching for warnings.
        with open_code(path) as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = parse(file.read(), path)
    except (OSError, SyntaxError, ValueError):
        return {}
    found = {}
    for function in ast.walk(tree):
        if isinstance(function, FUNCTIONS):
            first = min(node.lineno for node in [function, *function.decorator_list])
            is_cached = any(CACHING.search(ast.dump(node)) for node in function.decorator_list)
            ranges = [range(first, function.end_lineno + 1)] if is_cached else list(_lazy_parts(function))
            if ranges:
                found[first] = ranges
    return found


def _lazy_parts(function: ast.AST) -> Iterator[range]:
    """As in `if cls._default is None: cls._default = make()`, and its form with an early return."""
    nodes = list(ast.walk(function))
    outer = {name for node in nodes if isinstance(node, (ast.Global, ast.Nonlocal)) for name in node.names}
    stores = [
        (node.lineno, _word_of(target))
        for node in nodes
        for target in _targets_of(node)
        if not isinstance(target, ast.Name) or target.id in outer
    ]
    for node in nodes if stores else []:
        if isinstance(node, ast.If):
            asked = _asked_in(node.test)
            leaves = isinstance(node.body[-1], ast.Return)
        elif isinstance(node, ast.Try) and node.handlers:
            asked = {_word_of(part) for part in ast.walk(node.body[0])}
            leaves = isinstance(node.body[-1], ast.Return)
        else:
            continue
        first = node.handlers[0].lineno if isinstance(node, ast.Try) else node.lineno
        lines = range(first, (function if leaves else node).end_lineno + 1)
        if any(line in lines and word and word in asked for line, word in stores):
            yield lines


def _targets_of(node: ast.AST) -> list[ast.expr]:
    if isinstance(node, ast.Assign):
        return node.targets
    return [node.target] if isinstance(node, ast.AnnAssign) else []


def _asked_in(test: ast.AST) -> set[str | None]:
    """What a condition may ask about whether it is set."""
    if isinstance(test, ast.Compare) and not isinstance(test.ops[0], ASKS_IF_SET):
        return set()
    if isinstance(test, ast.BoolOp):
        return set().union(*map(_asked_in, test.values))
    return {_word_of(part) for part in ast.walk(test)}


def _word_of(node: ast.AST) -> str | None:
    """`_all` for `self._all`, `_all[key]` and `hasattr(self, "_all")`."""
    if isinstance(node, ast.Subscript):
        return _word_of(node.value)
    if isinstance(node, ast.Constant):
        return node.value if isinstance(node.value, str) else None
    return getattr(node, "attr", None) or getattr(node, "id", None)
