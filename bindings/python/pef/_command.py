"""The `pef` command, which the wheel holds as a program."""

import os
import sys
from typing import NoReturn

from ._library import PREFIX


def main() -> NoReturn:
    os.execv(PREFIX / "bin/pef", ["pef", *sys.argv[1:]])
