"""The C library. cffi makes its members at run time, so they have no static types."""

from importlib import import_module
from typing import Any

_native = import_module("pef._native")
ffi: Any = _native.ffi
lib: Any = _native.lib
