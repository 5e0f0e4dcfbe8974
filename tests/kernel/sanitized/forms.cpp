// The p-canonical basis.  With and without its deductions, it must change the same elements.
#include "checks.hpp"
#include "forms/p_canonical.hpp"

using namespace deodhar;
using namespace deodhar::forms;

static std::size_t changed(const std::vector<int>& bonds, const CartanMatrix& cartan, int p, const Word& killed, int length, bool deduces) {
    PCanonical basis(path(bonds), cartan, p, killed, deduces);
    Job job;
    const std::vector<Element> all = basis.list(length, 100000, job);
    despite_trouble([&](Job& own) { basis.compute(all, own); });
    return std::count_if(all.begin(), all.end(), [&](Element w) { return !basis.lower_terms(w).empty(); });
}

int main() {
    const CartanMatrix b3{{2, -1, 0}, {-1, 2, -1}, {0, -2, 2}}, affine_a1{{2, -2}, {-2, 2}};
    require(changed({4}, {{2, -1}, {-2, 2}}, 2, {}, 4, false) == 1, "B2 has one element that changes at p = 2");
    const std::size_t count = changed({3, 4}, b3, 2, {}, 9, true);
    require(count > 1 && count == changed({3, 4}, b3, 2, {}, 9, false), "a deduction contradicts a form");
    // The tilting module T(n) of SL_2 is a Weyl module when n < p, or n + 1 = a p^k with a < p.
    require(changed({kInfiniteBond}, affine_a1, 3, {1}, 27, false) == 27 - 7, "the tilting modules of SL_2 are wrong");

    // This recursion is too deep for the part of the caller's stack that it may use.
    PCanonical deep(path({kInfiniteBond}), affine_a1, 2, {1}, true);
    Word w;
    while (w.size() < 64) w.insert(w.end(), {0, 1});
    Job job(2);
    deep.compute({deep.elements().product(w)}, job);
    require(deep.lower_terms(deep.elements().product(w)).empty(), "a Steinberg module is not simple");
    return 0;
}
