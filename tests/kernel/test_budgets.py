"""Wherever the memory budget runs out, the call raises MemoryError, and the next one is right."""

import gc
import os

import pytest
from oracles import python

from sage_deodhar import clear_caches, limits
from sage_deodhar.kernel.cell_graphs import Graph
from sage_deodhar.kernel.engine import allow_memory, memory_used
from sage_deodhar.kernel.p_canonical import PCanonical
from sage_deodhar.kernel.table import Table

#: The budget grows by a factor until the call succeeds, so that it is stopped at a new place each time.
SWEEP = """
import sys
from sage_deodhar import *

def answer():
    clear_caches()
    return eval(sys.argv[1])

limits.threads, expected, budget, refusals = 2, answer(), 1, 0
while True:
    limits.memory = budget = int(budget * float(sys.argv[2])) + 1
    try:
        assert answer() == expected
        break
    except (MemoryError, LimitError):
        refusals += 1
assert refusals > 10
"""

CALLS = [
    "kl_polynomial([], [1, 4, 6, 2, 3, 5] * 4, 'E6')",
    "sum(kl_polynomials([0, 2, 1] * 4, ['C', 2, 1], weights=[2, 1, 3]).values())",
    "parabolic_kl_polynomial([], [0, 1, 2] * 8, [1], ['A', 2, 1], kind='q', side='left')",
    "inverse_kl_polynomial([1], [0, 1, 3, 4, 2] * 3, ['D', 4, 1])",
    "r_polynomial([], [0, 1, 3, 4, 2] * 8, ['D', 4, 1])",
    "(table := KazhdanLusztigTable('F4')).polynomials(), len(table.to_numpy()[0])",
    "[cell.a_value() for cell in KazhdanLusztigCells('F4', 'two-sided', [1, 1, 2, 2])]",
    "KazhdanLusztigCells('H3').cell_of([1, 3]).w_graph().cardinality()",
    "KazhdanLusztigCells('E8').cell_of([1, 4]).cardinality()",
    "KazhdanLusztigCells(8).cell_of('35172846').w_graph().cardinality()",
    "PCanonicalTable('B4', 2).number_changed()",
]


@pytest.mark.parametrize("call", CALLS)
def test_every_budget(call):
    python(SWEEP, call, 1.03 if os.environ.get("SOAK") else 1.5, timeout=600)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Table(2, [1, 3, 3, 1]),
        lambda: PCanonical([1, 3, 3, 1], [[2, -1], [-1, 2]], 2, []),
        lambda: Graph(1, 1, bytes(1), b""),
    ],
    ids=["table", "p-canonical", "graph"],
)
def test_all_extensions_draw_on_one_budget(make):
    clear_caches()
    gc.collect()
    before = memory_used()
    allow_memory(before)
    try:
        with pytest.raises(MemoryError):
            make()
    finally:
        allow_memory(limits.memory)
    kernel = make()
    assert memory_used() > before
    del kernel
    assert memory_used() == before
