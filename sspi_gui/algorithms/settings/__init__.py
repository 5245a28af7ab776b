"""The settings. A new one is a module in this package, and its name in the list below."""

from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.plugins import classes_in
from sspi_gui.model.scenario import Scenario

# In the order of the window's picker.
_MODULES = (
    "matching",
    "bipartite",
    "transversal",
    "auction",
    "single_choice",
    "graphic",
    "cographic",
    "linear",
)

SETTINGS: dict[str, Setting] = {each.name: each() for each in classes_in(__name__, _MODULES, "name")}


def find_setting(name: str) -> Setting:
    """The setting of this name. Raises InputError, with the nearest name, if there is none."""
    if name not in SETTINGS:
        raise InputError(unknown("setting", name, SETTINGS))
    return SETTINGS[name]


def empty_scenario(setting: str = "matching") -> Scenario:
    """A scenario with no node, and the setting's first policy."""
    found = find_setting(setting)
    return Scenario(found, found.policies[0].name)
