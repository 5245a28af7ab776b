"""A policy of your own. The window runs it again whenever you save this file."""

from sspi_gui import Policy


class OwnSample(Policy):
    """Take what beats its own sample."""

    # A class attribute that is a number is an option, and gets a slider.
    margin = 1

    def prepare(self, samples):
        """Runs once for each draw, before anything arrives. ``samples`` maps each element's id to its sample."""
        # The second pane shows ``prices``, by the ids of nodes or of elements.
        self.prices = {element: self.margin * sample for element, sample in samples.items()}

    def choose(self, rewards, accepted, arrived):
        """Runs at each arrival, and returns the ids to accept. It must change nothing.

        ``rewards`` maps this arrival's elements to their rewards. ``accepted`` holds the ids taken so far.
        """
        for element, reward in rewards.items():
            if reward > self.prices[element] and self.problem.is_feasible([*accepted, element]):
                return [element]
        return []
