"""The `pef` command, which the wheel's library holds."""

import os
import signal
import sys

from ._library import ffi, lib


def main() -> int:
    # Python would hear Ctrl-C only after the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = [ffi.new("char[]", os.fsencode(word)) for word in ["pef", *sys.argv[1:]]]
    return int(lib.pef_wheel_command(words, len(words)))
