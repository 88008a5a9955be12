"""What the library says of itself."""

from ._convert import sized, string
from ._library import lib
from ._values import OptionInfo

ABI_VERSION: int = lib.pef_abi_version()


def version() -> str:
    return string(lib.pef_version())


def options() -> dict[str, OptionInfo]:
    """Every option by name."""
    info, found = sized("pef_option_info"), {}
    for at in range(lib.pef_count_options()):
        lib.pef_get_option_info(at, info)
        found[string(info.name)] = OptionInfo(*map(string, (info.default_value, info.values, info.help)))
    return found


def statistics() -> dict[str, str]:
    """What each figure about a run measures."""
    info, found = sized("pef_statistic_info"), {}
    for at in range(lib.pef_count_statistics()):
        lib.pef_get_statistic_info(at, info)
        found[string(info.name)] = string(info.help)
    return found
