"""
The one cell of a group whose generators all have the weight 0.

Then `C'_w = T_w` and the Hecke algebra is the group algebra.  So the whole group is a left, a right and a two-sided
cell, its module is the regular representation, and the asymptotic algebra is the group algebra again.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

from sage.misc.prandom import choice, sample

from ..coxeter.finite_types import finite_components
from ..coxeter.system import CoxeterSystem, Plain, Word
from ..runtime.limits import require_memory, require_within
from .arcs import Arcs, numbers
from .arrays import numpy
from .components import levels
from .group_characters import GroupCharacters, Names
from .partition import CellPartition, Label, by_length

_BYTES_OF_AN_ARC = 150


def _coset_words(system: CoxeterSystem, letters: Word) -> list[Word]:
    """The shortest elements of the cosets `W_J x` in `W_K`, where K is the letters, and J is K without the first."""
    arithmetic, level = system.arithmetic, [system.arithmetic.identity]
    found = list(level)
    while level:
        longer = {arithmetic.times(x, s) for x in level for s in letters if not arithmetic.has_descent(x, s)}
        level = sorted(x for x in longer if system.left_descents(x) == [letters[0]])
        found += level
    return list(map(arithmetic.word, found))


def coset_graph(cells: CellPartition, label: Label, letters: Sequence[int]) -> Arcs:
    """The W-graph of a cell that the ``letters`` of weight 0 permute.  The other letters give descents, but no arcs."""
    arithmetic, rank, size = cells.system.arithmetic, cells.system.rank, cells.size(label) or 0
    require_within("listing", size, "vertices in the W-graph")
    require_memory(2 * rank * size * _BYTES_OF_AN_ARC, "this W-graph")
    # The inverse of s w is the inverse of w times s.
    position = dict(zip(map(arithmetic.inverse, cells.members(label)), count()))
    descents = numpy.zeros((size, rank), bool)
    for s in set(range(rank)).difference(letters):
        descents[:, s] = [arithmetic.has_descent(x, s) for x in position]
    table = [
        (source, target, s, 0, 1)
        for x, source in position.items()
        for s in letters
        for target in (source, position[arithmetic.times(x, s)])
    ]
    return Arcs(descents, numbers(table).reshape(-1, 5))


class WholeGroup(CellPartition):
    """The members are in the order of their lengths, and then of their first reduced words."""

    def __init__(self, system: CoxeterSystem) -> None:
        self.system = system

    def count(self) -> int:
        return 1

    def labels(self) -> Iterator[Label]:
        yield 0

    def label_of(self, x: Plain) -> Label:
        return 0

    def size(self, label: Label) -> int | None:
        return self.system.size

    def members(self, label: Label) -> Iterator[Plain]:
        return chain.from_iterable(by_length(self.system, level) for level in levels(self.system))

    def random_member(self, label: Label) -> Plain:
        system = self.system
        if system.is_symmetric_group:
            return tuple(sample(range(1, system.rank + 2), system.rank + 1))
        # An element is a product of shortest elements of cosets, one for each step in a chain of subgroups.
        subgroups = (letters[k:] for _, letters in finite_components(system) for k in reversed(range(len(letters))))
        return system.arithmetic.product([s for letters in subgroups for s in choice(_coset_words(system, letters))])

    def relations(self) -> Iterable[tuple[Label, Label]]:
        return ()

    def two_sided(self) -> CellPartition:
        return self

    def graph(self, label: Label) -> Arcs:
        return coset_graph(self, label, range(self.system.rank))

    def traces(self, label: Label, elements: Sequence[Plain]) -> list[int]:
        return [(self.system.size or 0) * (x == self.system.arithmetic.identity) for x in elements]

    def constituents(self, label: Label) -> dict[Names, int]:
        characters = GroupCharacters(self.system)
        return {names: characters.degree(names) for names in characters.names()}

    def a_value(self, label: Label) -> int:
        return 0

    def involutions(self, label: Label) -> Iterator[tuple[Plain, int]]:
        yield self.system.arithmetic.identity, 1

    def asymptotic_product(self, x: Plain, y: Plain) -> dict[Plain, int]:
        arithmetic = self.system.arithmetic
        return {arithmetic.product(arithmetic.word(x) + arithmetic.word(y)): 1}
