"""The edges and the extremal elements below one element, against Sage's own polynomials."""

import random

import pytest
from oracles import q
from sage.all import KazhdanLusztigPolynomial, WeylGroup

from sage_deodhar.polynomials import engines
from sage_deodhar.reading.elements import read


@pytest.mark.parametrize("kind", ["A3", "B3", "D4", ["A", 2, 1]], ids=str)
def test_edges_and_extremal_elements(kind):
    W, generator = WeylGroup(kind), random.Random(1)
    KL = KazhdanLusztigPolynomial(W, q)

    def plain(x):
        return read(x.reduced_word(), kind).element

    for _ in range(4):
        w = W.one()
        while w.length() < 5:
            w = w.apply_simple_reflection(generator.choice(w.descents(positive=True)))
        system, column = read([], kind).group.system, {x: q.parent()(KL.P(x, w)) for x in W.bruhat_interval(W.one(), w)}
        mu = {x: P[gap // 2] for x, P in column.items() if (gap := w.length() - x.length()) % 2}
        assert engines.edges(system, plain(w)) == {plain(x): value for x, value in mu.items() if value}
        extremal = [
            x
            for x in column
            if all(x.has_descent(s, side=side) for side in ("left", "right") for s in w.descents(side=side))
        ]
        found = engines.extremal(system, plain(w))
        assert dict(found) == {plain(x): column[x] for x in extremal} and found[0][0] == plain(w)
