"""What one run of a policy came to, read from the engine's decisions and the policy's optional attributes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

from sspi_gui.algorithms.engine import Engine, Values
from sspi_gui.model.drawn import UNPRICED, Drawn
from sspi_gui.model.draws import Draw
from sspi_gui.model.errors import InputError, PolicyError, quoted, unknown
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref
from sspi_gui.model.symbolic import Symbolic, SymbolicDrawn

# A price that is a plain number has no tag. This one is above every drawn tag, as "beats" then means "exceeds".
PLAIN_TAG = 2.0


class Turn(NamedTuple):
    """One arrival of a run: what was taken there, and the policy's total afterwards."""

    arrival: int
    taken: list[Ref]
    total: float


@dataclass(frozen=True)
class RunResult:
    """The sets that a run built. What a policy does not have is None. ``blocks`` and ``watched`` number elements."""

    instance: Instance
    turns: list[Turn] = field(default_factory=list)
    greedy: list[Ref] | None = None
    prices: dict[Ref, Drawn] | None = None
    eligible: list[Ref] | None = None
    blocks: list[tuple[list[int], Drawn]] | None = None
    watched: list[int] | None = None
    payments: dict[str, float] | None = None

    @property
    def value(self) -> float:
        """What the policy collected."""
        return self.turns[-1].total if self.turns else 0.0

    @property
    def accepted(self) -> list[Ref]:
        """What the policy took, in that order."""
        return [ref for turn in self.turns for ref in turn.taken]

    @cached_property
    def node_prices(self) -> dict[int, Drawn]:
        """The prices that are on nodes, by node."""
        index = self.instance.node_index
        return {index[ref.id]: price for ref, price in (self.prices or {}).items() if ref.kind == "node"}

    def edges(self, refs: Iterable[Ref] | None) -> list[int]:
        """The numbers of those that are edges."""
        return [self.instance.edge_index[ref.id] for ref in refs or () if ref.kind == "edge"]


def run_once(engine: Engine, draw: Draw, order: list[int]) -> RunResult:
    """Plays the draw that the engine has prepared."""
    decisions = {decision.arrival: decision for decision in engine.play(draw.rewards, order)}
    turns = []
    total = 0.0
    for arrival in order:
        chosen = decisions[arrival].chosen if arrival in decisions else ()
        total = _as_total(decisions[arrival].total) if chosen else total
        turns.append(Turn(arrival, list(map(engine.view.ref_of, chosen)), total))
    reader = AttributeReader(engine)
    prices = reader.prices()
    return RunResult(
        engine.view.instance,
        turns,
        greedy=reader.refs("greedy"),
        prices=prices,
        eligible=reader.eligible(draw.rewards, order),
        blocks=reader.blocks(draw, prices or {}),
        watched=reader.watched(),
        payments=reader.payments([name for decision in decisions.values() for name in decision.chosen]),
    )


def _as_total(number: float) -> float:
    return number if isinstance(number, Symbolic) else float(number)


class AttributeReader:
    """Reads a policy's optional attributes, and raises PolicyError for one that has the wrong form."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._view = engine.view
        self._instance = engine.view.instance

    def refs(self, attribute: str) -> list[Ref] | None:
        ids = getattr(self._engine.policy, attribute, None)
        return None if ids is None or callable(ids) else self._refs(attribute, ids)

    def watched(self) -> list[int] | None:
        refs = self.refs("watched")
        return None if refs is None else sorted(self._elements("watched", refs))

    def prices(self) -> dict[Ref, Drawn] | None:
        prices = getattr(self._engine.policy, "prices", None)
        if prices is None or callable(prices):
            return None
        if not isinstance(prices, Mapping):
            raise self._error("prices", "It must map ids of nodes or elements to numbers.")
        nodes = self._instance.node_index
        elements = self._instance.element_index
        # A node and an edge may share an id. Then the other keys tell which is meant.
        are_nodes = all(name in nodes for name in prices) and not hasattr(self._engine.policy, "blocks")
        result = {}
        for name, price in prices.items():
            if name not in nodes and name not in elements:
                raise self._error("prices", unknown("node or element", str(name), [*nodes, *elements]))
            is_node = are_nodes or name not in elements
            ref = Ref("node", name) if is_node else self._instance.elements[elements[name]].ref
            result[ref] = self._price("prices", price)
        return result

    def blocks(self, draw: Draw, prices: Mapping[Ref, Drawn]) -> list[tuple[list[int], Drawn]] | None:
        """A block costs what its first member does, or else its largest sample."""
        blocks = getattr(self._engine.policy, "blocks", None)
        if blocks is None or callable(blocks):
            return None
        if not isinstance(blocks, Iterable):
            raise self._error("blocks", "It must hold lists of ids.")
        result = []
        for refs in filter(None, (self._refs("blocks", block) for block in blocks)):
            members = self._elements("blocks", refs)
            result.append((members, prices.get(refs[0], max(draw.samples[member] for member in members))))
        return result

    def eligible(self, rewards: Values, order: Iterable[int]) -> list[Ref] | None:
        method = getattr(self._engine.policy, "eligible", None)
        if not callable(method):
            return None
        offers = (self._engine.offered(arrival, rewards) for arrival in order)
        return [ref for offered in offers for ref in self._refs("eligible", method(offered))]

    def payments(self, accepted: list[str]) -> dict[str, float] | None:
        """By buyer, or by element where there are no buyers."""
        method = getattr(self._engine.policy, "payment", None)
        if not callable(method):
            return None
        payments: dict[str, float] = {}
        for name in accepted:
            is_bought = self._instance.setting.two_sided and self._view.ref_of(name).kind == "edge"
            payer = self._view.ends[name][0] if is_bought else name
            payments[payer] = payments.get(payer, 0.0) + self._price("payment", method(name)).value
        return payments

    def _refs(self, attribute: str, ids: Any) -> list[Ref]:
        if isinstance(ids, str) or not isinstance(ids, Iterable):
            raise self._error(attribute, "It must give a list of ids.")
        try:
            refs = list(map(self._view.ref_of, ids))
        except (InputError, TypeError) as error:
            raise self._error(attribute, str(error)) from error
        return sorted(refs) if isinstance(ids, set | frozenset) else refs

    def _elements(self, attribute: str, refs: list[Ref]) -> list[int]:
        if any(ref.kind == "edge" for ref in refs) and self._instance.element_nodes:
            raise self._error(attribute, "It must give ids of buyers.")
        return [self._instance.element_index[ref.id] for ref in refs]

    def _price(self, attribute: str, price: Any) -> Drawn:
        if isinstance(price, Drawn):
            return price
        if price is not None and (not isinstance(price, Real) or price != price):
            raise self._error(attribute, f"{quoted(price)} is not a number.")
        if price is None or price < 0:
            return UNPRICED
        return SymbolicDrawn(price, PLAIN_TAG) if isinstance(price, Symbolic) else Drawn(float(price), PLAIN_TAG)

    def _error(self, attribute: str, fault: str) -> PolicyError:
        return PolicyError(f"{self._engine.title}: the panes show a policy’s {quoted(attribute)}. {fault}")
