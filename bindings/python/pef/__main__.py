"""`python -m pef` is the `pef` command."""

from ._command import main

main()
