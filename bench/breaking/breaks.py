"""Prints, as JSON, where each function and constant of the given files can be broken."""

import ast
import json
import sys

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
CONSTANTS = (ast.Constant, ast.Dict, ast.List, ast.Tuple, ast.Set)


def breaks_in(path):
    with open(path, encoding="utf8", newline="") as file:
        lines = file.readlines()
    tree = ast.parse("".join(lines))

    def offset(line, column):
        before = lines[line - 1].encode()[:column].decode()
        return sum(map(len, lines[: line - 1])) + len(before)

    def replace(kind, node, inserted):
        return {
            "kind": kind,
            "path": path,
            "line": node.lineno,
            "start": offset(node.lineno, node.col_offset),
            "end": offset(node.end_lineno, node.end_col_offset),
            "inserted": inserted,
        }

    for node in ast.walk(tree):
        if isinstance(node, FUNCTIONS):
            body = node.body[1:] if ast.get_docstring(node) else node.body
            if body and not getattr(body[0], "decorator_list", None):
                yield replace("function", body[0], "raise RuntimeError('broken')")
    for node in tree.body:
        if isinstance(node, (ast.Assign, ast.AnnAssign)) and isinstance(node.value, CONSTANTS):
            yield replace("constant", node.value, "None")


print(json.dumps([item for path in sys.argv[1:] for item in breaks_in(path)]))
