"""Puts a whole installation of pef into the wheel, as `pef/_native`.

PEF_TREE names one that is built already, and PEF_WHEEL_PLATFORM the systems that it runs on. Without them, as
under `pip install .`, make builds one for this machine.
"""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def write_declarations(header: Path, module: Path) -> None:
    """Writes `pef.h` as a module of cffi, which takes no directives but those that define a number."""
    text = re.sub(r"#ifdef __cplusplus.*?#endif[^\n]*", "", header.read_text("utf-8"), flags=re.DOTALL)
    ffi = cffi.FFI()
    ffi.cdef(re.sub(r"^#(?!define \w+ ).*", "", text, flags=re.MULTILINE))
    ffi.set_source(module.stem, None)
    ffi.emit_python_code(str(module))


# The number of type parameters differs between the versions of hatchling.
class WholeTree(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        native = Path(self.scratch.name, "_native")
        tree = Path(os.environ.get("PEF_TREE") or self.install(Path(self.scratch.name, "tree")))
        for path in tree.rglob("*"):
            # A wheel has no links, so each name of the shared library is a copy. None needs the longest.
            if path.is_file() and self.metadata.version not in path.name:
                copy = native / path.relative_to(tree)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(path, copy)
        write_declarations(tree / "include/pef.h", native / "declarations.py")
        if version == "editable":
            shutil.copytree(native, Path(self.root, "bindings/python/pef/_native"), dirs_exist_ok=True)
        else:
            build_data["force_include"][str(native)] = "pef/_native"
        platform = os.environ.get("PEF_WHEEL_PLATFORM") or re.sub(r"[-.]", "_", sysconfig.get_platform())
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")

    def install(self, prefix: Path) -> Path:
        if missing := [tool for tool in ("cargo", "make") if not shutil.which(tool)]:
            raise RuntimeError(f"building pef needs {' and '.join(missing)}; a built wheel needs neither")
        settings = [f"PREFIX={prefix}", "DESTDIR=", "LIBDIR=lib", "TCL=yes"]
        subprocess.run(["make", "install", *settings], cwd=self.root, check=True)
        return prefix

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
