"""A policy's definition, with the optional parts that hang on it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import Any

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.default import DefaultCaptions
from sspi_gui.algorithms.captions.first_come import FirstComeCaptions
from sspi_gui.algorithms.captions.partition_kinds import DensityCaptions
from sspi_gui.algorithms.captions.price_options import PriceOptionsCaptions
from sspi_gui.algorithms.captions.secretary import SecretaryCaptions
from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.kernels.kernel import MergingKernel
from sspi_gui.algorithms.kernels.partitions import Partition, PartitionKernel, PickedSet
from sspi_gui.algorithms.kernels.scaled import ScaledKernel
from sspi_gui.algorithms.kernels.secretary import SecretaryKernel
from sspi_gui.algorithms.options import Option, options_of
from sspi_gui.algorithms.policies.first_come import FirstCome
from sspi_gui.algorithms.policies.partition import DensityPartition
from sspi_gui.algorithms.policies.price_options import price_options_of
from sspi_gui.algorithms.policies.secretary import secretary_of
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.proofs.block_proof import BlockProof
from sspi_gui.algorithms.proofs.chain import ChangedPricesProof, FirstComeProof, Proof, SecretaryProof
from sspi_gui.algorithms.twins.rules import Twin
from sspi_gui.model.formula import Rational


class Knowledge(StrEnum):
    """What a policy knows before anything arrives, from the least to the most."""

    NOTHING = "nothing"
    SAMPLES = "samples"
    DISTRIBUTIONS = "distributions"
    FUTURE = "future"


@dataclass(frozen=True)
class PolicySpec:
    """A policy as a setting offers it. Only the definition is needed, and tests hold each other part to it.

    ``bound`` is the guarantee in symbols, as Table 1 of the paper gives it.
    ``kernel`` is called with the instance's constraint.
    ``averaged_kernel`` takes its place for sampling where the prices are means over several samples.
    ``charges`` says that the prices can be read as what a buyer pays, so that lying makes sense.
    ``is_local`` says that what it does in one component of the graph depends on no other.
    ``authors`` is empty for what is the paper's own.
    ``knowledge`` is its group in the Compare chart.
    ``hides_options`` says that its options get controls only in a scenario that sets one.
    ``needs_order`` says that it can only play against an order that it is told.
    ``mean`` gives the exact mean of a policy that has worked it out in ``setup``.
    ``for_options`` gives the spec that holds under these options, if they change the optional parts.
    """

    name: str
    title: str
    definition: type[Policy]
    bound: str = ""
    captions: type[Captions] = DefaultCaptions
    kernel: Callable[[Any], MergingKernel] | None = None
    proof: type[Proof] = Proof
    twin: type[Twin] | None = None
    charges: bool = False
    is_local: bool = False
    authors: str = ""
    knowledge: Knowledge = Knowledge.SAMPLES
    hides_options: bool = False
    needs_order: bool = False
    mean: Callable[[Any], Any] | None = None
    averaged_kernel: Callable[[Any], MergingKernel] | None = None
    for_options: Callable[["PolicySpec", Mapping[str, Rational]], "PolicySpec"] | None = None

    def shown_options(self, is_any_set: bool) -> tuple[Option, ...]:
        """The options that get a slider."""
        return options_of(self.definition) if is_any_set or not self.hides_options else ()

    def under(self, options: Mapping[str, Rational]) -> "PolicySpec":
        """The spec with the parts that hold under these options."""
        return self.for_options(self, options) if self.for_options else self


def with_price_options(spec: PolicySpec) -> PolicySpec:
    """A policy of the paper with the options ``scale`` and ``sample_count``."""
    return replace(
        spec, definition=price_options_of(spec.definition), hides_options=True, for_options=_under_price_options
    )


def _under_price_options(spec: PolicySpec, options: Mapping[str, Rational]) -> PolicySpec:
    scale = options.get("scale", 1)
    has_one_sample = options.get("sample_count", 1) == 1
    if scale == 1 and has_one_sample:
        return spec
    inner = spec.kernel
    kernel = None
    if inner and has_one_sample and scale > 0:
        kernel = partial(ScaledKernel, wrapped=inner, scale=scale)
    captions = PriceOptionsCaptions.around(spec.captions)
    return replace(
        spec,
        bound="",
        captions=captions,
        kernel=kernel,
        averaged_kernel=None if has_one_sample else inner,
        proof=ChangedPricesProof,
        twin=None,
    )


def secretary(wrapped: PolicySpec, bound: str) -> PolicySpec:
    """The secretary version of a setting's first policy."""
    inner = wrapped.kernel
    return PolicySpec(
        "secretary",
        "Secretary",
        secretary_of(wrapped.definition),
        bound,
        SecretaryCaptions.around(wrapped.captions),
        inner and (lambda constraint: SecretaryKernel(inner(constraint))),
        SecretaryProof,
    )


def first_come(
    kernel: Callable[[Any], MergingKernel] | None = None,
    captions: type[Captions] = FirstComeCaptions,
    definition: type[Policy] = FirstCome,
) -> PolicySpec:
    """The baseline. Without arguments it suits any setting whose elements arrive by themselves."""
    return PolicySpec(
        "first-come",
        "First come",
        definition,
        "",
        captions,
        kernel,
        FirstComeProof,
        is_local=True,
        knowledge=Knowledge.NOTHING,
    )


def partition(
    title: str, bound: str, definition: type[Policy], captions: type[Captions], coins: Callable[[Matroid], Partition]
) -> PolicySpec:
    """A matroid's own partition, for Theorem 5.1."""
    return PolicySpec(
        "partition", title, definition, bound, captions, partial(PartitionKernel, partition=coins), BlockProof
    )


DENSITY_PARTITION = with_price_options(
    replace(
        partition("Density partition", "2γ", DensityPartition, DensityCaptions, PickedSet), name="density-partition"
    )
)
