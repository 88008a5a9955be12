"""One exception for each status of the C interface."""


class Error(Exception):
    """A call that failed, and changed nothing. `status` is the cause's name in the C interface."""

    status = "unknown"


class InvalidArgumentError(Error, ValueError):
    """A value is out of range, is not finite, has the wrong shape or contradicts another."""

    status = "invalid_argument"


class WrongOrderError(Error, RuntimeError):
    """The call needs something done first, such as a placement or the end of the run under way."""

    status = "wrong_order"


class ClosedError(WrongOrderError, ValueError):
    """The floorplan was closed."""


class NotFoundError(Error, KeyError):
    """No module, net, option or statistic has that name."""

    status = "not_found"
    # KeyError would put the message in quotes.
    __str__ = Exception.__str__


class ParseError(Error, ValueError):
    """A file is malformed or ambiguous."""

    status = "parse"


class FileError(Error, OSError):
    """A file cannot be read or written."""

    status = "io"


class LimitError(Error):
    """The input is past one of the stated limits."""

    status = "limit"


class InfeasibleError(Error):
    """It is proved that no legal floorplan exists."""

    status = "infeasible"


class NoLegalResultError(Error):
    """No legal floorplan was found, though one may exist."""

    status = "no_legal_result"


class CancelledError(Error):
    """`Floorplan.cancel` stopped the run."""

    status = "cancelled"


class TimeLimitError(Error, TimeoutError):
    """The time limit passed before there was a legal floorplan."""

    status = "time_limit"


class InternalError(Error):
    """A fault in pef. Please report it, with the design in the format "saved"."""

    status = "internal"


BY_STATUS: dict[str, type[Error]] = {kind.status: kind for kind in Error.__subclasses__()}
