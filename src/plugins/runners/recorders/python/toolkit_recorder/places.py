from __future__ import annotations

from os.path import abspath
from types import CodeType
from typing import Tuple

# A file, and the first line of a function in it. Line 0 is its top level.
Place = Tuple[str, int]


def is_module(code: CodeType) -> bool:
    return code.co_name == "<module>" and code.co_filename.endswith(".py")


def place_of(code: CodeType) -> Place:
    """A lambda or a comprehension is a part of the code around it."""
    line = 0 if code.co_name.startswith("<") else code.co_firstlineno
    return abspath(code.co_filename), line
