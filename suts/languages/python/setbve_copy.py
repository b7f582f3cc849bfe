"""Keeps the old version of a diff to its own files, wherever the interpreter's set-up leads.

An editable install, a .pth file or PYTHONPATH names the work tree. See SubjectSpec::copy.
"""
from __future__ import annotations

import importlib.util
import os
import sys
from importlib.machinery import ModuleSpec, PathFinder


def is_within(path: str, folder: str) -> bool:
    return (path + os.sep).startswith(folder + os.sep)


class Copy:
    def __init__(self, setting: str) -> None:
        self.tree, _, self.root = setting.partition("\n")

    def counterpart(self, path: str) -> str:
        """The copy has links to the work tree's untracked files, so those stay where they are."""
        real = os.path.realpath(path)
        if not is_within(real, self.tree) or is_within(real, self.root):
            return path
        other = self.root + real[len(self.tree):]
        return path if os.path.realpath(other) == real else other

    def misplaced(self) -> dict[str, str]:
        """The files of the modules that came from the work tree, though the copy has its own."""
        # Asking a lazy module itself would load it.
        files = {name: object.__getattribute__(module, "__dict__").get("__file__")
                 for name, module in list(sys.modules.items()) if isinstance(module, type(sys))}
        return {name: file for name, file in files.items() if isinstance(file, str)
                and (other := self.counterpart(file)) != file and os.path.exists(other)}

    def enter(self) -> None:
        sys.path = list(map(self.counterpart, sys.path))
        for name in self.misplaced():  # The interpreter's start-up has imported them.
            if name != "__main__":
                del sys.modules[name]

    def redirect(self, spec: ModuleSpec) -> ModuleSpec:
        """What an import hook would have found in the copy."""
        folders = list(spec.submodule_search_locations or ())
        if not spec.origin or not os.path.isfile(spec.origin):
            if (moved := list(map(self.counterpart, folders))) != folders:
                spec.submodule_search_locations = moved
            return spec
        file = self.counterpart(spec.origin)
        if file == spec.origin:
            return spec
        if os.path.isfile(file):
            found = importlib.util.spec_from_file_location(spec.name, file)
        else:  # A module may have become a package, or the reverse.
            home = os.path.dirname(os.path.dirname(file) if folders else file)
            found = PathFinder.find_spec(spec.name, [home])
        if not found:
            raise ModuleNotFoundError(f"No module named '{spec.name}'", name=spec.name)
        return found
