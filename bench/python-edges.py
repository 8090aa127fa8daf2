"""Compares `graph` with what ast and importlib find, running none of the code.

python3 bench/python-edges.py PATH SOURCE_ROOT...
"""

import ast
import json
import subprocess
import sys
from importlib.machinery import PathFinder
from importlib.util import resolve_name
from pathlib import Path

checkout = Path(sys.argv[1]).resolve()
roots = [checkout / root for root in sys.argv[2:]]


def find(name, search):
    spec = None
    for part in name.split("."):
        spec = PathFinder.find_spec(part, search)
        if spec is None:
            return None
        locations = spec.submodule_search_locations
        # The list of a namespace package recomputes itself from sys.path.
        search = list(getattr(locations, "_path", locations or []))
    return spec.origin


def imported_by(file):
    home = next((root for root in roots if root in file.parents), file.parent)
    while (home / "__init__.py").exists():
        home = home.parent
    package = ".".join(file.parent.relative_to(home).parts)
    search = [str(folder) for folder in [home, *roots]]
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (find(alias.name, search) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield find(f"{module}.{alias.name}", search) or find(module, search)


command = ["node", Path(__file__).parent.parent / "dist/toolkit.cjs", "graph", "--json"]
graph = json.loads(subprocess.check_output(command, cwd=checkout))
ours = {(edge["from"], edge["to"]) for edge in graph["edges"] if edge["from"].endswith(".py")}
listing = subprocess.check_output(["git", "ls-files", "-z", "*.py"], cwd=checkout, text=True)
expected = {
    (path, Path(target).relative_to(checkout).as_posix())
    for path in filter(None, listing.split("\0"))
    for target in imported_by(checkout / path)
    if target and Path(target) != checkout / path
}
for label, edges in [("missed", expected - ours), ("extra", ours - expected)]:
    for source, target in sorted(edges):
        print(label, source, ">", target)
print(f"{len(expected & ours)} of {len(expected)} edges, and {len(ours - expected)} more")
