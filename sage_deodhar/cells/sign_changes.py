r"""
The cells of `B_n` if only its last generator has a positive weight.

The conjugates of that generator are the `n` sign changes, which commute.  Write `w = \sigma u`, with `\sigma \in S_n`
and `u` the product of a set `A` of sign changes.  Then `C'_w` is `T_\sigma` times the product of the `C'_t`, `t \in A`.
So the left cells are the cosets `S_n u`, a larger set is a lower cell, and a two-sided cell has the sets of one size.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import comb, factorial
from typing import cast

from sage.misc.prandom import randrange, sample

from ..coxeter.system import CoxeterSystem, Plain, Word
from ..runtime.limits import require_within
from .arcs import Arcs
from .partition import CellPartition, Label, TwoSidedCells, by_length
from .whole_group import coset_graph


def _places(label: Label) -> Word:
    return cast(Word, label)


class SignCells(CellPartition):
    """
    A label is the set `A`, as increasing places.  The members are in the order of their lengths and first words.

    ``letters`` starts with the generator that changes the sign at the place 0.  Letter k swaps the places k - 1 and k.
    """

    def __init__(self, system: CoxeterSystem, letters: Word, weight: int) -> None:
        self.system, self._letters, self._weight = system, letters, weight
        self._place = {s: k for k, s in enumerate(letters)}

    def _signed(self, x: Plain) -> list[int]:
        """The signed permutation, in one-line notation."""
        entries = list(range(1, self.system.rank + 1))
        for s in self.system.arithmetic.word(x):
            if k := self._place[s]:
                entries[k - 1], entries[k] = entries[k], entries[k - 1]
            else:
                entries[0] = -entries[0]
        return entries

    def _shortest_word(self, label: Label) -> list[int]:
        return [s for k in reversed(_places(label)) for s in self._letters[: k + 1]]

    def _involution_word(self, label: Label) -> list[int]:
        return [s for k in _places(label) for s in (*self._letters[k:0:-1], *self._letters[: k + 1])]

    def count(self) -> int:
        return 1 << self.system.rank

    def labels(self) -> Iterator[Label]:
        rank = self.system.rank
        return (places for size in range(rank + 1) for places in combinations(range(rank), size))

    def label_of(self, x: Plain) -> Word:
        return tuple(k for k, entry in enumerate(self._signed(x)) if entry < 0)

    def size(self, label: Label) -> int:
        return factorial(self.system.rank)

    def representative(self, label: Label) -> Plain:
        return self.system.arithmetic.product(self._shortest_word(label))

    def members(self, label: Label) -> Iterator[Plain]:
        # The inverse of s w is the inverse of w times s.
        arithmetic, swaps = self.system.arithmetic, self._letters[1:]
        level = {arithmetic.inverse(self.representative(label))}
        while level:
            yield from by_length(self.system, map(arithmetic.inverse, level))
            level = {arithmetic.times(x, s) for x in level for s in swaps if not arithmetic.has_descent(x, s)}

    def random_label(self) -> Label:
        return tuple(k for k in range(self.system.rank) if randrange(2))

    def random_member(self, label: Label) -> Plain:
        # Each place in turn moves down by any number of steps, which gives each permutation once.
        word = [self._letters[k - step] for k in range(self.system.rank) for step in range(randrange(k + 1))]
        return self.system.arithmetic.product(word + self._shortest_word(label))

    def relations(self) -> Iterable[tuple[Label, Label]]:
        require_within("terms", self.count(), "cells in the order")
        return [
            (places[:i] + places[i + 1 :], places) for places in map(_places, self.labels()) for i in range(len(places))
        ]

    def is_below(self, lower: Label, upper: Label) -> bool:
        return set(_places(lower)).issuperset(_places(upper))

    def two_sided(self) -> CellPartition:
        return SignCounts(self)

    def graph_class(self, label: Label) -> Label:
        return tuple(range(len(_places(label))))

    def graph(self, label: Label) -> Arcs:
        return coset_graph(self, label, self._letters[1:])

    def traces(self, label: Label, elements: Sequence[Plain]) -> list[int]:
        """The character is induced from the one of the sign changes that is -1 on `A`, and 1 on the others."""
        n, k = self.system.rank, len(_places(label))

        def trace(entries: list[int]) -> int:
            if any(abs(entry) != place for place, entry in enumerate(entries, start=1)):
                return 0
            m = sum(entry < 0 for entry in entries)
            total = sum((-1) ** j * comb(m, j) * comb(n - m, k - j) for j in range(min(m, k) + 1))
            return factorial(k) * factorial(n - k) * total

        return [trace(self._signed(x)) for x in elements]

    def a_value(self, label: Label) -> int:
        return self._weight * len(_places(label))

    def involutions(self, label: Label) -> Iterator[tuple[Plain, int]]:
        yield self.system.arithmetic.product(self._involution_word(label)), 1

    def asymptotic_product(self, x: Plain, y: Plain) -> dict[Plain, int]:
        arithmetic, label = self.system.arithmetic, self.label_of(x)
        if label != self.label_of(arithmetic.inverse(y)):
            return {}
        return {arithmetic.product([*arithmetic.word(x), *self._involution_word(label), *arithmetic.word(y)]): 1}


class SignCounts(TwoSidedCells):
    """A label is the number of signs that change."""

    def count(self) -> int:
        return self.system.rank + 1

    def labels(self) -> Iterator[Label]:
        return iter(range(self.count()))

    def label_of(self, x: Plain) -> Label:
        return len(_places(self.left.label_of(x)))

    def left_labels(self, label: Label) -> Iterator[Label]:
        return combinations(range(self.system.rank), cast(int, label))

    def left_count(self, label: Label) -> int:
        return comb(self.system.rank, cast(int, label))

    def size(self, label: Label) -> int:
        return self.left_count(label) * factorial(self.system.rank)

    def traces(self, label: Label, elements: Sequence[Plain]) -> list[int]:
        return [self.left_count(label) * each for each in self.left.traces(next(self.left_labels(label)), elements)]

    def random_member(self, label: Label) -> Plain:
        return self.left.random_member(tuple(sorted(sample(range(self.system.rank), cast(int, label)))))

    def relations(self) -> Iterable[tuple[Label, Label]]:
        return [(size, size + 1) for size in range(self.system.rank)]
