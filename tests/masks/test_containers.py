"""Containers are read for what they mean or refused, sets agree with their lists, and large work is refused."""

import pickle

import numpy
import pytest
from oracles import staircase
from sage.all import GF, QQ, ZZ, Family, Partition, Set, Word, vector

from sage_deodhar import (
    BottSamelsonResolution,
    DeodharElements,
    DeodharMasks,
    Masks,
    TowerResolution,
    ZelevinskyResolution,
    limits,
)

M = Masks([1, 2])
Z = BottSamelsonResolution([1, 2])
Y = ZelevinskyResolution("4231")
CELL = Z.fixed_points()("11").cell()


@pytest.mark.parametrize("kind", [tuple, iter, bytes, bytearray, vector, numpy.array, Word, Family])
def test_sequences_are_masks(kind):
    assert M(kind([1, 0])) == M("10") and kind([1, 0]) in M
    assert M.rank(kind([1, 0])) == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda: M({1, 0}),
        lambda: M(Set([0, 1])),
        lambda: Masks([1])({0}),
        lambda: M({0: 1, 1: 0}),
        lambda: M(Partition([1, 1])),
        lambda: M(ZZ["x"].gen()),
        lambda: M.from_signs({"+", "-"}),
        lambda: M.from_signs({1: "-", -1: "+"}),
        lambda: M.with_defects({1: False}),
        lambda: M.subset({"11": False}),
        lambda: M.subset(5),
        lambda: ZelevinskyResolution("4231", {3, 1}),
        lambda: ZelevinskyResolution("4231", {3: 1, 1: 2}),
        lambda: DeodharMasks("4231", order=Set([3, 1])),
        lambda: Y.fixed_points()({(1,), (2,)}),
        lambda: Y.fixed_points()([{1: 1}, []]),
        lambda: Y.fixed_points().from_subspaces({(2,), (2, 4)}),
        lambda: Z.fixed_points().from_subspaces({(2,): 1, (2, 3): 2}),
        lambda: Z.cell_of(set(CELL.point([1, 2]))),
        lambda: Z.table({"11": 0}),
        lambda: CELL.point({5, 7}),
    ],
)
def test_other_containers_are_refused(call):
    with pytest.raises(TypeError, match="must be"):
        call()


def test_sets_and_partitions_where_they_mean_something():
    assert Masks([1, 2, 1]).with_defects(Set([3])).defects() == (3,)
    assert M.subset(Family({"a": "11", "b": "01"})) == M.subset({"01", "11"})
    tau = Y.fixed_points()([Partition([1]), Partition([2])], "2134")
    assert Y.fixed_points().from_subspaces([{2}, Set([4, 2])], "4213") == tau
    assert CELL.point(Family({"alpha2": 7, "alpha1": 5}), QQ) == CELL.point([5, 7], QQ)
    assert CELL.point(vector(GF(5), [1, 2])) == CELL.point([1, 2], GF(5))
    assert DeodharMasks("4231", construction="Tree") is DeodharMasks("4231")


def test_membership_length_and_iteration_agree():
    masks, above = Masks([1, 3, 2, 1, 3]), Y.bott_samelson().fixed_points()
    families = [
        [masks, masks.fiber(1), masks.with_defects([4]), masks.subset(["11111"]), DeodharMasks("4231").fiber("2134")],
        [above, above.fiber(1), above.fiber(1).fiber("2134")],
        [Y.fixed_points(), Y.fixed_points().fiber(1), Y.fixed_points().fiber(1).fiber("2134")],
        [ZelevinskyResolution("4231").neat_orders()],
        [DeodharElements(4), DeodharElements(4, max_length=2)],
    ]
    for family in families:
        for container in family:
            listed = list(container)
            assert len(container) == container.cardinality() == len(set(listed))
            assert {member for member in family[0] if member in container} == set(listed)
            assert not any(other in container for other in (None, 2.5, "?", {}, object(), [[9]], M("11")))
            assert pickle.loads(pickle.dumps(container)) == container


@pytest.mark.parametrize(
    "call",
    [
        lambda: Masks(range(1, 21)).list(),
        lambda: Masks(range(1, 21)).subset(Masks(range(1, 21))),
        lambda: Masks(range(1, 2000)).with_defects([]).cardinality(),
        lambda: Masks(range(1, 2000)).polynomial(1),
        lambda: Masks(range(1, 2000)).random_element().prefixes(),
        lambda: Masks([s for k in range(1, 12) for s in range(k, 0, -1)]).polynomial(1),
        lambda: DeodharElements(18).cardinality(),
        lambda: BottSamelsonResolution([1, 2] * 2000, reduced=False).poincare_polynomial(),
        lambda: BottSamelsonResolution(range(1, 1000)).fixed_points().random_element().subspaces(),
        lambda: ZelevinskyResolution(staircase(200)).fiber_polynomial(1),
        lambda: ZelevinskyResolution(staircase(400)).neat_orders().cardinality(),
        lambda: ZelevinskyResolution(staircase(400)).fixed_points().random_element().cell(),
        lambda: TowerResolution([range(1, 100)]).poincare_polynomial(),
    ],
)
def test_the_memory_budget_holds(call):
    limits.memory = 10**6
    with pytest.raises(MemoryError, match=r"limits\.memory"):
        call()


def test_the_class_of_older_pickles_is_found():
    assert pickle.loads(b"csage_deodhar.deodhar.choice\nDeodharMasks\n.") is DeodharMasks
