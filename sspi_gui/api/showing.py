"""Opening the window from Python."""

from multiprocessing import get_context

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.processes import main_module_hidden
from sspi_gui.api.scenario import Options, Overrides, PolicyLike, ScenarioLike, load
from sspi_gui.files.examples import FIRST_EXAMPLE
from sspi_gui.ui.environment import check_environment
from sspi_gui.ui.import_hook import qt_without_import_hook


def show(
    scenario: ScenarioLike = FIRST_EXAMPLE,
    *,
    policy: PolicyLike | None = None,
    adversary: str | None = None,
    seed: int | None = None,
    options: Options | None = None,
    parameters: Options | None = None,
    present: bool = False,
) -> None:
    """Opens the window on a scenario or a talk, and returns when it is closed. ``present`` starts in full screen.

    The other arguments replace the scenario's own.
    """
    source = load(scenario)
    overrides = Overrides(source, policy, options, adversary, seed, parameters)
    opened = source.opened._replace(scenario=overrides.apply(source.opened.scenario))
    problem = resolve(opened.scenario, overrides.policies)
    if problem.built_in:
        # A user's policy is first run by the window's worker, which then reports an unknown option.
        problem.bind()
    policies = PolicyLibrary(tuple(code.portable() for code in overrides.policies.codes))
    check_environment(needs_display=True)
    with qt_without_import_hook():
        from sspi_gui.ui.app import run_window
        from sspi_gui.ui.application import is_offscreen

        if not is_offscreen():
            run_window(opened, policies, present)
            return
    process = get_context("spawn").Process(target=run_window, args=(opened, policies, present))
    with main_module_hidden():
        process.start()
    process.join()
