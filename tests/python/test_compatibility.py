"""Holds the package to the releases in tests/abi: every line of their python.txt is still true.

`python tests/python/test_compatibility.py` prints today's lines.
"""

import dataclasses
import inspect
from pathlib import Path

import librelane_plugin_pef
import pef
from pef._modules import ModuleFields


def describe(name, value):
    yield name
    if inspect.isfunction(value):
        for place, parameter in enumerate(inspect.signature(value).parameters.values()):
            where = (
                place if parameter.kind == parameter.POSITIONAL_OR_KEYWORD else parameter.kind.name.lower()
            )
            yield f"{name}({parameter.name}) is {where}"
            if parameter.default is not parameter.empty:
                yield f"{name}({parameter.name}) defaults to {parameter.default!r}"
        required = [one for one in inspect.signature(value).parameters.values() if one.default is one.empty]
        yield f"{name} needs {' '.join(one.name for one in required if 'VAR' not in one.kind.name)}".strip()
    elif inspect.isclass(value) and issubclass(value, Exception):
        yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-3])
        yield f"{name}.status is {value.status}"
    elif dataclasses.is_dataclass(value):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(value))
    elif hasattr(value, "_fields"):
        yield f"{name} unpacks to {' '.join(value._fields)}"
    elif inspect.isclass(value):
        for member in dir(value):
            if not member.startswith("_") or (
                member.endswith("_") and inspect.isfunction(getattr(value, member))
            ):
                yield from describe(f"{name}.{member}", getattr(value, member))


def promises():
    step = librelane_plugin_pef.MacroPlacement
    for name in pef.__all__:
        yield from describe(name, getattr(pef, name))
    yield from (f"a module has the keyword {name}" for name in ModuleFields.__annotations__)
    yield from (f"{step.id} has the variable {variable.name}" for variable in step.config_vars)


def test_nothing_that_was_released_is_lost():
    lists = list((Path(__file__).parents[1] / "abi").glob("*/python.txt"))
    assert lists
    for frozen in lists:
        assert set(frozen.read_text().splitlines()) - set(promises()) == set(), frozen


if __name__ == "__main__":
    print(*sorted(promises()), sep="\n")
