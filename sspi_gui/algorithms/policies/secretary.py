"""Theorems 6.1 and 6.2: a policy turned into an order-oblivious secretary algorithm, and back."""

from typing import Any

from sspi_gui.algorithms.policy import Numbers, Policy


def secretary_of(wrapped: Any) -> type[Policy]:
    """The secretary version of a policy whose ``choose`` takes only what its ``eligible`` lets through."""

    class Secretary(wrapped):  # type: ignore[misc]
        """A fair coin marks each element as watched: it gives its sample and is refused. The others give 0.

        This loses a factor of 2 against the wrapped policy.
        """

        def setup(self) -> None:
            super().setup()
            self.guarantee: float = 2 * self.guarantee

        def prepare(self, samples: Numbers) -> None:
            self.watched = {element for element in samples if self.random.coin(1 / 2, stream=f"watch/{element}")}
            # Multiplying by 0 keeps the tie tag.
            self.seen = {each: sample if each in self.watched else 0 * sample for each, sample in samples.items()}
            super().prepare(self.seen)

        def eligible(self, rewards: Numbers) -> Any:
            return super().eligible({each: reward for each, reward in rewards.items() if each not in self.watched})

    return Secretary
