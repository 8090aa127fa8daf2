"""A pytest plugin that tells `toolkit record` what each test file runs and reads."""

from __future__ import annotations

import os

import pytest

_folder = os.environ.get("TOOLKIT_RECORD_FOLDER")
_root = os.environ.get("TOOLKIT_RECORD_ROOT")

if _folder and _root:
    from .plugin import Recorder

    # It starts here, since pytest imports the conftest files before it calls any hook.
    _unregistered = [Recorder(_folder, _root)]

    def pytest_configure(config: pytest.Config) -> None:
        # A test may run pytest again in this process.
        if _unregistered:
            config.pluginmanager.register(_unregistered.pop())
