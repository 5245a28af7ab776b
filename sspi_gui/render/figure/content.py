"""What a figure says about each node and edge: its distribution, or its mark at a step."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sspi_gui.model.formula_text import label_text, parameter_label, superscript, with_subscripts
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import exact_text
from sspi_gui.model.scenario import Node, Scenario
from sspi_gui.model.steps import SIGNS, Mark, MarkStyle, Part
from sspi_gui.render.figure.shapes import Label, series_style
from sspi_gui.render.frame import Frame
from sspi_gui.render.styles import style_of

_STYLE_NAMES = {
    MarkStyle.PLAIN: "plain",
    MarkStyle.FADED: "skipped",
    MarkStyle.TAKEN: "chosen",
    MarkStyle.TAKEN_REMINDER: "greedy",
    MarkStyle.OFTEN_TAKEN: "chosen",
    MarkStyle.PRICE: "chosen",
    MarkStyle.PRICE_OUTLINE: "active",
    MarkStyle.OFFERED: "active",
    MarkStyle.ACCEPTED: "chosen",
    MarkStyle.BELOW: "refused",
    MarkStyle.BLOCKED: "blocked",
    MarkStyle.WATCHED: "watched",
    MarkStyle.ELIGIBLE: "active",
    MarkStyle.PROPHET: "chosen",
}
# The width in print of a line that is one pixel wide on the stage.
_POINTS_A_PIXEL = 0.3
_MAX_SYMBOLS = 12
_MAX_SHORT_LABEL = 7
_MIN_SHARED = 4
_SIGNS = " ".join(SIGNS.values())
_NOUNS = {"edges": "edge", "buyers": "buyer"}


class Look(NamedTuple):
    """How one node or edge is shown. Of two labels that collide, the one of higher ``rank`` stays."""

    text: str = ""
    style: str = "plain"
    rank: int = 0
    is_prophets: bool = False
    width: float = 0.0
    amount: float = 0.0


class Content(NamedTuple):
    """A look for each node and each edge, the lines of a key under them, and the threshold of a single choice.

    ``has_default`` says that the key gives a distribution to all elements without a label.
    """

    nodes: list[Look]
    edges: list[Look]
    key: Sequence[Label] = ()
    threshold: Look | None = None
    has_default: bool = False


def step_content(instance: Instance, frame: Frame, pane: int) -> Content:
    """What one pane shows at a step."""

    def look(part: Part, halo: Part, index: int, labels: Sequence[Part]) -> Look:
        mark = frame.mark((pane, part, index))
        # A value that is still hidden says nothing in print.
        written = [each for label in labels if (each := frame.mark((pane, label, index))).text not in ("", "?")]
        if written and mark.style == MarkStyle.PLAIN and instance.element_nodes:
            mark = written[0]
        shading = frame.mark((pane, halo, index))
        return Look(
            # The line says the verdict. In print, its sign would read as part of the formula.
            ", ".join(filter(None, (each.text.lstrip(_SIGNS) for each in written))),
            _style_name(mark),
            max((style_of(each).rank for each in written), default=0),
            # A halo with a width is a frequency, which a band of one width would misstate.
            shading.style == MarkStyle.PROPHET and not shading.width,
            _POINTS_A_PIXEL * mark.width,
            written[0].amount if written else 0.0,
        )

    nodes = [look(Part.NODE, Part.NODE_HALO, node, (Part.BADGE, Part.METER)) for node in range(len(instance.nodes))]
    edges = [look(Part.EDGE, Part.EDGE_HALO, edge, (Part.EDGE,)) for edge in range(len(instance.edges))]
    rule = frame.mark((pane, Part.RULE, 0))
    return Content(nodes, edges, threshold=Look(rule.text, amount=rule.amount) if rule.text else None)


def instance_contents(scenario: Scenario) -> Iterator[Content]:
    """Ways to show the distributions, from the most direct one to those that need the least room."""
    instance = Instance.of(scenario)
    texts = [element.distribution.label for element in instance.elements]
    counts = Counter(texts)
    noun = _NOUNS.get(instance.setting.elements, "candidate")
    if len(counts) == 1 and len(texts) >= _MIN_SHARED:
        yield _labelled(instance, [""] * len(texts), [Label(f"Every {noun}: ", texts[0])])
        return
    yield _labelled(instance, texts)
    yield from _with_symbols(instance, texts)
    for common, count in counts.most_common(1):
        if count >= _MIN_SHARED:
            rest = ["" if text == common else text for text in texts]
            key = [Label(f"Other {noun}s: ", common)]
            for content in (_labelled(instance, rest, key), *_with_symbols(instance, rest, key)):
                yield content._replace(has_default=True)
    if any(rule.repeat for rule in scenario.rules):
        yield _labelled(instance, [""] * len(texts), _rule_key(scenario))


def _with_symbols(instance: Instance, texts: list[str], key: Sequence[Label] = ()) -> Iterator[Content]:
    """Long distributions become D₁, D₂ and so on, unless there are too many."""
    long = dict.fromkeys(text for text in texts if len(text) > _MAX_SHORT_LABEL)
    if 0 < len(long) <= _MAX_SYMBOLS:
        symbols = {text: with_subscripts(f"D{number}") for number, text in enumerate(long, start=1)}
        lines = [Label(formula=f"{symbol} = {text}") for text, symbol in symbols.items()]
        yield _labelled(instance, [symbols.get(text, text) for text in texts], [*lines, *key])


def _rule_key(scenario: Scenario) -> list[Label]:
    """A line for each rule that makes elements, and one with the parameters."""
    elements = {element.origin.rule: element for element in scenario.elements if element.origin}
    lines = []
    for position, element in elements.items():
        written = element.distribution.written
        formula = _as_printed(written) if written else element.distribution.label
        lines.append(Label(f"{scenario.rules[position].label}: ", formula))
    values = [f"{parameter_label(name)} = {_as_printed(value)}" for name, value in scenario.parameters]
    return [*lines, Label(formula=", ".join(values))] if values else lines


def _as_printed(expression: str) -> str:
    """A typed expression with ε, minus signs and exponents, and without needless signs of multiplication."""
    text = re.sub(r"(?<![^\W\d])eps\b", "ε", expression)
    text = re.sub(r"\^(\d+)(?![\d.^])", lambda found: superscript(int(found[1])), text)
    return re.sub(r"\s*\*\s*(?=[ε(])", "", text).replace("*", "·").replace(" - ", " − ")


def _labelled(instance: Instance, texts: Sequence[str], key: Sequence[Label] = ()) -> Content:
    """``texts`` has a label for each element."""
    nodes = [Look(_budget_text(node) if instance.setting.has_budgets else "") for node in instance.nodes]
    if not instance.element_nodes:
        return Content(nodes, [Look(text) for text in texts], key)
    for node, text in zip(instance.element_nodes, texts, strict=True):
        nodes[node] = Look(text)
    return Content(nodes, [Look()] * len(instance.edges), key)


def _budget_text(node: Node) -> str:
    if node.budget is None:
        return ""
    formula = node.budget_quantity.formula if node.budget_quantity else None
    return f"budget {label_text(formula) if formula else exact_text(node.budget)}"


def _style_name(mark: Mark) -> str:
    return series_style(mark.block) if mark.style == MarkStyle.BLOCK else _STYLE_NAMES[mark.style]
