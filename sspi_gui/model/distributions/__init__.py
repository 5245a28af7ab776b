"""The kinds of distribution. A new kind is a module in this package, and its name in the list below."""

from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.plugins import classes_in

# In the order of the window's picker.
_MODULES = (
    "constant",
    "uniform",
    "exponential",
    "normal",
    "lognormal",
    "pareto",
    "bernoulli",
    "discrete",
    "empirical",
    "pair",
)

DISTRIBUTIONS: dict[str, type[Distribution]] = {each.kind: each for each in classes_in(__name__, _MODULES, "kind")}
