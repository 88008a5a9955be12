"""A fixed-outline floorplanner: it places hard and soft modules with no overlap and short wires.

>>> import pef
>>> plan = pef.Floorplan((0, 0, 100, 80))
>>> plan.add_module("ram", width=40, height=30)
'ram'
>>> plan.add_module("cpu", area=2400, min_aspect=0.5, max_aspect=2)
'cpu'
>>> net = plan.add_net(["ram", "cpu"])
>>> statistics = plan.run(effort="low")
>>> plan.violations()
[]
"""

from ._errors import (
    CancelledError,
    ClosedError,
    Error,
    FileError,
    InfeasibleError,
    InternalError,
    InvalidArgumentError,
    LimitError,
    NoLegalResultError,
    NotFoundError,
    ParseError,
    TimeLimitError,
    WrongOrderError,
)
from ._floorplan import Floorplan, read
from ._tables import ABI_VERSION, options, statistics, version
from ._values import (
    Constraint,
    Halo,
    Module,
    Net,
    NetArrays,
    OptionInfo,
    Pin,
    Placement,
    Progress,
    Rect,
    Route,
    Violation,
)

__version__ = version()

__all__ = [
    "ABI_VERSION",
    "CancelledError",
    "ClosedError",
    "Constraint",
    "Error",
    "FileError",
    "Floorplan",
    "Halo",
    "InfeasibleError",
    "InternalError",
    "InvalidArgumentError",
    "LimitError",
    "Module",
    "Net",
    "NetArrays",
    "NoLegalResultError",
    "NotFoundError",
    "OptionInfo",
    "ParseError",
    "Pin",
    "Placement",
    "Progress",
    "Rect",
    "Route",
    "TimeLimitError",
    "Violation",
    "WrongOrderError",
    "options",
    "read",
    "statistics",
]
