"""The life of a C handle, and the ways to call into it."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ._convert import index, string, text
from ._errors import BY_STATUS, ClosedError, Error, NoLegalResultError, NotFoundError, WrongOrderError
from ._library import ffi, lib
from ._values import Progress

LOGGER = logging.getLogger("pef")


def check(pointer: Any, status: int) -> None:
    if status != lib.PEF_OK:
        kind = BY_STATUS.get(string(lib.pef_status_name(status)), Error)
        raise kind(string(lib.pef_last_error(pointer)))


def _made_by(function: Any, argument: Any, source: Any) -> Any:
    made = ffi.new("pef_floorplan **")
    check(source, function(argument, made))
    return ffi.gc(made[0], lib.pef_destroy)


class Handle:
    """The C handle is freed with the last reference to `_pointer`, so never under another thread's call."""

    def __init__(self) -> None:
        self._own(_made_by(lib.pef_create, ffi.NULL, ffi.NULL))

    def _own(self, pointer: Any) -> None:
        self._pointer = pointer
        # Held by the thread that changes the design; `_is_watched` shuts out its callbacks too.
        self._lock = threading.RLock()
        self._is_watched = False

    @property
    def _plan(self) -> Any:
        if (pointer := self._pointer) is None:
            raise ClosedError("the floorplan is closed")
        return pointer

    def _clone(self) -> Any:
        return _made_by(lib.pef_clone, plan := self._plan, plan)

    def _call(self, function: Any, *arguments: object) -> None:
        check(plan := self._plan, function(plan, *arguments))

    def _get(self, function: Any, kind: str, *arguments: object) -> Any:
        """Calls a function whose last argument takes one value of a C type."""
        result = ffi.new(f"{kind} *")
        self._call(function, *arguments, result)
        return result[0]

    def _get_all(self, function: Any, kind: str, count: int, *arguments: object) -> Any:
        """Calls a function whose last arguments are an array and its capacity."""
        results = ffi.new(f"{kind}[]", count)
        self._call(function, *arguments, results, count)
        return results

    def _get_counted(self, function: Any, kind: str, number: int) -> Any:
        """Calls a function whose last arguments are an array, its capacity and the number of its items."""
        count = self._get(function, "size_t", number, ffi.NULL, 0)
        results = ffi.new(f"{kind}[]", count)
        self._get(function, "size_t", number, results, count)
        return results

    def _find(self, finder: Any, what: str, key: str | int) -> int:
        """The id that the argument `what` stands for: itself, or what `finder` has under that name."""
        if not isinstance(key, str):
            return index(what, key)
        try:
            return int(self._get(finder, "uint32_t", text(what, key)))
        except NotFoundError as error:
            raise NotFoundError(f"{what}: {error}") from None

    @contextmanager
    def _changing(self) -> Iterator[None]:
        if self._is_watched or not self._lock.acquire(blocking=False):
            raise WrongOrderError("another call is changing the floorplan")
        try:
            yield
        finally:
            self._lock.release()

    @contextmanager
    def _all_or_nothing(self) -> Iterator[None]:
        """Puts the design back after any exception, unless keep_failed asks to see a failed run."""
        with self._changing():
            before = self._clone()
            try:
                yield
            except BaseException as error:
                if self._pointer is not None and not (
                    isinstance(error, NoLegalResultError) and self._keeps_failed()
                ):
                    self._pointer = before
                raise

    def _keeps_failed(self) -> bool:
        return string(self._get(lib.pef_get_option, "char *", b"keep_failed")) == "true"

    def _watch(
        self, function: Any, *arguments: object, progress: Callable[[Progress], object] | None = None
    ) -> None:
        """Calls a function that logs or reports progress. An exception in a callback cancels it.

        Python hears signals only while it runs code, so there is always a progress callback.
        """
        plan = self._plan
        raised: list[BaseException] = []

        def keep(_kind: object, error: BaseException, _traceback: object) -> None:
            raised.append(error)
            lib.pef_cancel(plan)

        def on_progress(report: Any, _data: object) -> int:
            if progress is not None and not raised:
                stage = string(lib.pef_stage_name(report.stage))
                progress(Progress(stage, report.fraction, report.wirelength, report.overlap))
            return int(bool(raised) or self._pointer is None)

        def on_log(level: int, message: Any, _data: object) -> None:
            LOGGER.log(
                logging.WARNING if level == lib.PEF_LOG_WARNING else logging.INFO, "%s", string(message)
            )

        callbacks = {
            lib.pef_set_progress_callback: ffi.callback(
                "pef_progress_callback", on_progress, error=1, onerror=keep
            ),
            lib.pef_set_log_callback: ffi.callback("pef_log_callback", on_log, onerror=keep),
        }
        try:
            self._is_watched = True
            for setter, callback in callbacks.items():
                check(plan, setter(plan, callback, ffi.NULL))
            status = function(plan, *arguments)
        finally:
            self._is_watched = False
            for setter in callbacks:
                setter(plan, ffi.NULL, ffi.NULL)
        if raised:
            raise raised.pop(0)
        check(plan, status)

    def cancel(self) -> None:
        """Makes the run under way raise `CancelledError`. Call it from a callback or another thread."""
        if (pointer := self._pointer) is not None:
            lib.pef_cancel(pointer)

    def close(self) -> None:
        """Cancels any run, and frees the design. Later calls raise `ClosedError`."""
        self.cancel()
        self._pointer = None

    @property
    def closed(self) -> bool:
        return self._pointer is None
