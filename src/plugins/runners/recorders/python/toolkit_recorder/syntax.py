from __future__ import annotations

import ast
import gc


def parse(source: bytes | str, path: str = "<probe>") -> ast.Module:
    """A finalizer that ran meanwhile could parse too, which Python 3.11 does not survive."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        return ast.parse(source, path)
    finally:
        if was_enabled:
            gc.enable()
