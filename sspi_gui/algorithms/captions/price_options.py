"""The captions of a policy whose prices are scaled, or averaged over several samples."""

from collections.abc import Iterator
from dataclasses import replace

from sspi_gui.algorithms.captions.captions import WrappingCaptions
from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.drawn import UNPRICED
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class PriceOptionsCaptions(WrappingCaptions):
    """The wrapped policy's steps, with one more in which the first pass's prices change."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        inner = cls.wrapped.pseudocode(instance, title)
        lines = sorted(
            (*inner.lines, Line("options", PRICES, 0, "average and scale them")), key=lambda line: line.phase
        )
        return replace(inner, title=f"{inner.title}, changed", lines=tuple(lines))

    def steps(self) -> Iterator[Step]:
        first_pass = self._first_pass()
        for step in self.wrapped(self.narrator, first_pass, self.policy).steps():
            if step.phase == ONLINE:
                break
            yield step
        steps = list(self.wrapped(self.narrator, self.result, self.policy).steps())
        yield self._change(first_pass, [step for step in steps if step.phase == PRICES])
        yield from (step for step in steps if step.phase == ONLINE)

    def _first_pass(self) -> RunResult:
        """The result with the prices that the paper's policy would have."""
        prices = {ref: self.policy.first_prices[ref.id] for ref in self.result.prices or {}}
        elements = self.instance.elements
        blocks = [(members, prices[elements[members[0]].ref]) for members, _ in self.result.blocks or ()]
        return replace(self.result, prices=prices, blocks=blocks or None)

    def _change(self, first_pass: RunResult, price_steps: list[Step]) -> Step:
        number = self.narrator.number
        marks: Marks = {
            target: mark for step in price_steps for target, mark in step.marks.items() if target[0] != SAMPLES
        }
        if self.result.blocks:
            pairs = zip(first_pass.blocks or (), self.result.blocks, strict=True)
            changes = [f"{number(before)} becomes {number(after)}" for (_, before), (_, after) in pairs]
        else:
            priced = {node: price for node, price in self.result.node_prices.items() if price is not UNPRICED}
            marks |= {
                (PRICES, Part.BADGE, node): Mark(MarkStyle.PRICE, number(price)) for node, price in priced.items()
            }
            changes = [f"{self.narrator.node(node)} costs {number(price)}" for node, price in priced.items()]
        rules = []
        if self.policy.sample_count > 1:
            rules.append(f"averaged over {self.policy.sample_count} passes on independent samples")
        if self.policy.scale != 1:
            rules.append(f"multiplied by {self.policy.scale:.3g}")
        return Step(
            PRICES, "options", f"Each price is {' and '.join(rules)}: {listed(changes, 4) or 'there is none'}.", marks
        )
