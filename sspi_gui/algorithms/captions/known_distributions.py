"""What the captions of the policies that know the distributions share."""

from sspi_gui.algorithms.captions.default import DefaultCaptions
from sspi_gui.model.steps import SAMPLES, Mark, MarkStyle, Step


class DistributionCaptions(DefaultCaptions):
    """The first pane shows the distributions in place of samples."""

    def opening(self) -> Step:
        step = self.narrator.opening()
        for element, each in enumerate(self.instance.elements):
            mark = Mark(MarkStyle.PLAIN, each.distribution.short_label, each.distribution.mean)
            step.marks[self.narrator.target(SAMPLES, element)] = mark
        noun = self.instance.setting.element_noun
        return step._replace(caption=f"This policy needs no sample: it knows the distribution of each {noun}.")
