"""pef as LibreLane's macro placer. LibreLane imports this package by its name, which registers the step.

It does so at every start, so where the step cannot work the import must not fail: it only says why.
"""

import sys

from librelane.__version__ import __version__ as _librelane_version

__all__: list[str] = []


def _stay_out(reason: str) -> None:
    print(f"pef: the step Pef.MacroPlacement is not available, as {reason}", file=sys.stderr)


if _librelane_version.startswith("2."):
    _stay_out(
        f"it needs LibreLane 3 and this is {_librelane_version}. "
        "Upgrade LibreLane, or have `pef place --format librelane` write the macros' positions."
    )
else:
    try:
        from .step import MacroPlacement
    except Exception as error:
        _stay_out(f"it does not load in LibreLane {_librelane_version}: {type(error).__name__}: {error}")
    else:
        __all__ += ["MacroPlacement"]
