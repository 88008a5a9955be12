"""pef as LibreLane's macro placer. LibreLane imports this package by its name, which registers the step."""

from .step import MacroPlacement

__all__ = ["MacroPlacement"]
