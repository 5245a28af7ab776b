"""A policy's definition, with the optional parts that hang on it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.default import DefaultCaptions
from sspi_gui.algorithms.captions.first_come import FirstComeCaptions
from sspi_gui.algorithms.captions.partition_kinds import DensityCaptions
from sspi_gui.algorithms.captions.secretary import SecretaryCaptions
from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.kernels.kernel import MergingKernel
from sspi_gui.algorithms.kernels.partitions import Partition, PartitionKernel, PickedSet
from sspi_gui.algorithms.kernels.secretary import SecretaryKernel
from sspi_gui.algorithms.policies.first_come import FirstCome
from sspi_gui.algorithms.policies.partition import DensityPartition
from sspi_gui.algorithms.policies.secretary import secretary_of
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.proofs.block_proof import BlockProof
from sspi_gui.algorithms.proofs.chain import FirstComeProof, Proof, SecretaryProof
from sspi_gui.algorithms.twins.rules import Twin


@dataclass(frozen=True)
class PolicySpec:
    """A policy as a setting offers it. Only the definition is needed, and tests hold each other part to it.

    ``bound`` is the guarantee in symbols, as Table 1 of the paper gives it.
    ``kernel`` is called with the instance's constraint.
    ``charges`` says that the prices can be read as what a buyer pays, so that lying makes sense.
    ``is_local`` says that what it does in one component of the graph depends on no other.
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
    return PolicySpec("first-come", "First come", definition, "", captions, kernel, FirstComeProof, is_local=True)


def partition(
    title: str, bound: str, definition: type[Policy], captions: type[Captions], coins: Callable[[Matroid], Partition]
) -> PolicySpec:
    """A matroid's own partition, for Theorem 5.1."""
    return PolicySpec(
        "partition", title, definition, bound, captions, partial(PartitionKernel, partition=coins), BlockProof
    )


DENSITY_PARTITION = replace(
    partition("Density partition", "2γ", DensityPartition, DensityCaptions, PickedSet), name="density-partition"
)
