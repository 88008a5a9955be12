"""The C library. cffi makes its members at run time, so they have no static types."""

import platform
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

# The wheel holds a whole installation of pef.
PREFIX = Path(__file__).with_name("_native")

ffi: Any = import_module("pef._native.declarations").ffi
try:
    lib: Any = ffi.dlopen(
        str(PREFIX / "lib" / ("libpef.1.dylib" if sys.platform == "darwin" else "libpef.so.1"))
    )
except OSError as error:
    raise ImportError(
        f"this Python on {platform.platform()} cannot load pef: {error}\n"
        "Install the wheel for this system, or build one on it with `pip install .`"
    ) from error
