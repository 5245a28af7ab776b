"""Watch and play with single-sample prophet inequalities.

>>> import sspi_gui as sspi
>>> scenario = sspi.load("path-of-constants")
>>> sspi.simulate(scenario, adversary="almighty", exact=True).ratio
3.996
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sspi_gui.version import __version__

if TYPE_CHECKING:
    from sspi_gui.algorithms.policy import Policy
    from sspi_gui.api.exporting import export
    from sspi_gui.api.ordering import WorstOrderResult, worst_order
    from sspi_gui.api.results import Result, Run, SearchResult
    from sspi_gui.api.running import search, simulate, trace
    from sspi_gui.api.scenario import Scenario, from_networkx, load
    from sspi_gui.api.showing import show
    from sspi_gui.api.sweeping import SweepResult, sweep
    from sspi_gui.model.drawn import UNPRICED, largest_first
    from sspi_gui.model.errors import InputError, PolicyError

__all__ = [
    "UNPRICED",
    "InputError",
    "Policy",
    "PolicyError",
    "Result",
    "Run",
    "Scenario",
    "SearchResult",
    "SweepResult",
    "WorstOrderResult",
    "__version__",
    "export",
    "from_networkx",
    "largest_first",
    "load",
    "search",
    "show",
    "simulate",
    "sweep",
    "trace",
    "worst_order",
]

# Each is imported on first use, so that the worker processes load only what they need.
_MODULES = {
    "Policy": "algorithms.policy",
    "Result": "api.results",
    "Run": "api.results",
    "SearchResult": "api.results",
    "Scenario": "api.scenario",
    "load": "api.scenario",
    "from_networkx": "api.scenario",
    "simulate": "api.running",
    "trace": "api.running",
    "search": "api.running",
    "sweep": "api.sweeping",
    "SweepResult": "api.sweeping",
    "worst_order": "api.ordering",
    "WorstOrderResult": "api.ordering",
    "export": "api.exporting",
    "show": "api.showing",
    "UNPRICED": "model.drawn",
    "largest_first": "model.drawn",
    "InputError": "model.errors",
    "PolicyError": "model.errors",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
