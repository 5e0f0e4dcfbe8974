"""The p-canonical basis against the plain formula, published counts, and the laws that it obeys."""

import json
import os
import random
from itertools import permutations
from pathlib import Path

import pytest
from parity.plain_formula import PlainFormula
from sage.all import CartanMatrix

from sage_deodhar import limits
from sage_deodhar.parity.basis import decomposition, expansion, measured, product, products
from sage_deodhar.parity.kernels import Setting
from sage_deodhar.reading.group import named_group
from sage_deodhar.reading.root_data import root_datum
from sage_deodhar.runtime.compiled import clear_caches
from sage_deodhar.runtime.limits import LimitError

SOAK = "SOAK" in os.environ
BASES = json.loads((Path(__file__).parents[1] / "data" / "p_canonical.json").read_text())["bases"]
#: From Tubbenhauer's tables of the results of ASLoc: how many p-canonical elements are not C'_w.
COUNTS = {"A7": 38, "B3": 10, "C3": 11, "D4": 4, "D5": 87, "F4": 632, "B5": 1351, "C5": 1454}
PUBLISHED = [(kind, 2, count) for kind, count in COUNTS.items()] + [("F4", 3, 72)]
PUBLISHED += [("D6", 2, 1848), ("D6", 3, 4), ("E6", 2, 8243), ("E6", 3, 1028)] * SOAK
HYPERBOLIC = CartanMatrix([[2, -3, 0], [-2, 2, -2], [0, -1, 2]])


def datum_of(kind):
    return root_datum(named_group(kind))


def changed(kind, p, length=None, J=(), deduces=True):
    setting, length, size = measured(datum_of(kind), p, J, length)
    kernel = setting.new_kernel(deduces)
    kernel.threads = 2
    return kernel.changed(length, size)


@pytest.mark.parametrize("case", BASES, ids=lambda case: f"{case['type']} {case['p']}")
def test_stored_bases(case):
    system = datum_of(case["type"]).system

    def element(text):
        return system.arithmetic.product([system.letters[int(label)] for label in text])

    expected = {
        element(w): {element(x): {int(k): a for k, a in coefficient.items()} for x, coefficient in terms.items()}
        for w, terms in case["changed"].items()
    }
    assert changed(case["type"], case["p"], case["up_to_length"]) == expected


@pytest.mark.parametrize(("kind", "p", "count"), PUBLISHED)
def test_published_counts(kind, p, count):
    assert len(changed(kind, p)) == count


@pytest.mark.parametrize(
    "kind",
    ["B3", "C3", "D4", "G2", ["A", 1, 1], ["A", 2, 1], ["C", 2, 1], ["G", 2, 1], ["A", 2, 2], HYPERBOLIC],
    ids=str,
)
def test_words_decompose_by_the_ranks_of_the_plain_formula(kind):
    datum, formula, choose = datum_of(kind), PlainFormula(kind), random.Random(2013)
    for p in [0, 2, 3] * (10 if SOAK else 1):
        word = [choose.randrange(formula.rank)]
        while len(word) < (9 if SOAK else 7):
            # Mostly reduced words, as they have the most summands.
            s = choose.randrange(formula.rank)
            word += [s] * (formula.element(word)[0][s] > 0 or choose.random() < 0.1)
        found = decomposition(datum, p, tuple(word))
        assert formula.decomposition(word, p) == {
            (formula.element(datum.system.arithmetic.word(x)), k): a for x in found for k, a in found[x].items()
        }


@pytest.mark.parametrize(
    ("kind", "p", "length"),
    [("B4", 2, None), ("F4", 3, 14), ("D5", 2, 12), (["G", 2, 1], 3, 14), (["G", 2, 1], 5, 16), (["C", 2, 1], 3, 14)],
    ids=str,
)
def test_deductions_agree_with_forms(kind, p, length):
    basis = changed(kind, p, length)
    assert basis
    assert basis == changed(kind, p, length, deduces=False)


@pytest.mark.parametrize(
    ("kind", "p", "length", "J"), [(["A", 2, 1], 2, 12, (1, 2)), (["C", 2, 1], 3, 14, (1, 2)), ("F4", 2, 14, (0, 3))]
)
def test_the_antispherical_basis_is_that_of_the_algebra_with_terms_left_out(kind, p, length, J):
    system = datum_of(kind).system
    kept = {
        w: {x: a for x, a in terms.items() if set(J).isdisjoint(system.left_descents(x))}
        for w, terms in changed(kind, p, length).items()
    }
    assert changed(kind, p, length, J) == {w: terms for w, terms in kept.items() if len(terms) > 1}


def test_elements_and_products_are_positive_and_bar_invariant():
    datum = datum_of("C4")
    combinations = [*changed("C4", 2).values(), *(terms for _, _, terms in products(datum, 2))]
    assert len(combinations) > 384 * 2
    for terms in combinations:
        assert all(a > 0 and coefficient[-k] == a for coefficient in terms.values() for k, a in coefficient.items())


def test_a_single_element_is_that_of_the_whole_basis():
    datum, basis = datum_of("F4"), changed("F4", 2, 15)
    for w in random.Random(2013).sample(sorted(basis), 4):
        clear_caches()
        assert expansion(datum, 2, w) == basis[w]


def test_products_at_descents_and_walls():
    datum = datum_of(["A", 2, 1])
    assert product(datum, 2, (0,), 0, (1, 2)) == {(0,): {-1: 1, 1: 1}}
    assert product(datum, 2, (), 1, (1, 2)) == {}
    assert product(datum, 2, (0, 1), 0, (1, 2)) == {(0,): {0: 1}}


def test_the_hexagon_far_out_in_a_large_symmetric_group():
    datum = datum_of("A199")
    w, x = (
        datum.system.arithmetic.product([100 + s for s in word])
        for word in ((3, 2, 1, 5, 4, 3, 2, 6, 5, 4, 3, 7, 6, 5), (2, 3, 2, 5, 6, 5))
    )
    assert [expansion(datum, p, w) for p in (2, 3)] == [{w: {0: 1}, x: {0: 1}}, {w: {0: 1}}]


def test_large_primes():
    for p in 101, 2**31 - 1:
        datum = root_datum(named_group(CartanMatrix([[2, -p], [-1, 2]])))
        assert [len(expansion(datum, prime, (0, 1, 0))) for prime in (p, 103)] == [2, 1]


def test_a_prime_of_which_one_word_holds_two_digits():
    p = 2**31 - 1
    kind = CartanMatrix([[2, -p], [-p, 2]])
    datum, formula, word = datum_of(kind), PlainFormula(kind), (0, 1, 0, 1, 0, 1, 0)
    found = decomposition(datum, p, word)
    assert found != decomposition(datum, 0, word)
    assert formula.decomposition(word, p) == {(formula.element(x), k): a for x in found for k, a in found[x].items()}


def test_a_basis_that_needs_more_than_one_word_of_digits():
    assert changed(["A", 2, 1], 2, 36, (1, 2)) == changed(["A", 2, 1], 2, 36, (1, 2), deduces=False)


def test_symmetries_keep_the_cartan_matrix():
    setting = Setting.around(datum_of(["A", 2, 2]), 2, (), ())
    assert [len(setting.new_kernel().expansion(w)) for w in ((0, 1, 0), (1, 0, 1))] == [2, 1]


@pytest.mark.parametrize("kind, J", [("D4", ()), ("D4", (3,)), ("A2xA2xA2", ()), ("A2xA2xB2", ()), (["A", 4, 1], (4,))])
def test_a_stored_record_stands_for_its_images_under_the_first_24_symmetries(kind, J):
    setting = Setting.around(datum_of(kind), 2, J, ())
    cartan, letters = setting.cartan(), setting.letters
    symmetries = [
        g
        for g in permutations(letters)
        if all(cartan[g[s]][g[t]] == cartan[s][t] and (g[s] in J) == (s in J) for s in letters for t in letters)
    ]
    for s in set(letters) - set(J):
        # No true element has this term, so it shows where the record went.
        kernel = setting.new_kernel()
        kernel.restore([((s,), [((), 1, 7)])])
        assert {t for t in letters if len(kernel.expansion((t,))) == 2} == {g[s] for g in symmetries[:24]}


def test_refusals():
    with pytest.raises(ValueError, match="shortest of its coset"):
        expansion(datum_of("B2"), 2, (0,), (0,))
    with pytest.raises(ValueError, match="infinite"):
        measured(datum_of(["A", 1, 1]), 2, (), None)
    with pytest.raises(LimitError, match="696729600"):
        measured(datum_of("E8"), 2, (), None)
    with pytest.raises(LimitError, match="too many letters"):
        expansion(datum_of(["A", 1, 1]), 2, (0, 1) * 501)
    with pytest.raises(LimitError, match="too many generators"):
        decomposition(datum_of("A70"), 2, tuple(range(70)))
    limits.terms = 100
    with pytest.raises(LimitError, match="more than 100"):
        measured(datum_of(["A", 2, 1]), 2, (), 50)
