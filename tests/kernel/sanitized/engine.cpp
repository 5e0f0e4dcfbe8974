// The recursion.  Each input line is a case:
//
//     rank bonds... weights... len(J) J... is_signed len(x) x... len(w) w...
//
// and each output line the coefficients of P_{x,w}.  On the way, every case is interrupted, runs out
// of memory, and widens its coefficients from 8 bits; and each other question is asked about it.
#include <iostream>

#include "checks.hpp"
#include "recursion/engine.hpp"

using namespace deodhar;

static Word read_word() {
    std::size_t size;
    std::cin >> size;
    Word word(size);
    for (Letter& s : word) std::cin >> s;
    return word;
}

static std::vector<int> read_numbers(std::size_t size) {
    std::vector<int> numbers(size);
    for (int& number : numbers) std::cin >> number;
    return numbers;
}

static std::vector<long> coefficients(const Polynomials& store, Polynomial p) {
    std::vector<long> found;
    for (std::size_t degree = 0; p && degree < store[p].size; ++degree) found.push_back(long(store.coefficient(store[p], degree)));
    return found;
}

static void ask_the_rest(Engine& engine, const ModuleKey& place, const Word& x, const Word& w) {
    Job job(2);
    for (const Entry& entry : despite_trouble([&](Job& job) { return engine.interval(place, w, x, 300, true, job); }))
        require(engine.polynomial(place, engine.word(place, entry.x), w, false, job) == entry.polynomial, "a column and an entry differ");
    const Word start(w.begin(), w.begin() + std::min<std::size_t>(w.size(), 9));
    require(despite_trouble([&](Job& job) { return engine.inverse_column(place, start, {}, false, job); }).size() > 0, "no inverse");
    require(despite_trouble([&](Job& job) { return engine.r_polynomial({}, start, false, 1000000, job); }).size() == 1, "no R");
    require(engine.extremal(start, job)[0].word.size() == start.size(), "the top is not extremal");
    if (start.empty()) return;
    const auto check_edges = [&](const ModuleKey& module) {
        const std::vector<WordTerm> edges = engine.edges(module, start, job);
        require(!edges.empty(), "no edge");
        for (const WordTerm& edge : edges) require(edge.word.size() < start.size(), "an edge goes up");
    };
    check_edges({});
    if (place.is_signed) check_edges(place);
}

// So many elements are followed in affine A3 that threads share them.
static void check_large_r() {
    Engine engine(4, {1, 3, 2, 3, 3, 1, 3, 2, 2, 3, 1, 3, 3, 2, 3, 1});
    Job one(1), three(3);
    Word w;
    while (w.size() < (is_soak() ? 56 : 44)) w.insert(w.end(), {0, 2, 1, 3});
    const Combination alone = engine.r_polynomial({}, w, true, 1000000, one);
    const Combination shared = engine.r_polynomial({}, w, true, 1000000, three);
    require(!engine.r_polynomial({}, w, true, is_soak() ? 4096 : 2048, three).size(), "too few elements to share");
    require(std::equal(alone.coefficient(0, 0), alone.coefficient(0, 0) + alone.coefficients(0), shared.coefficient(0, 0)),
            "threads change R");
}

// Coefficients on both sides of every packed width are stored once, read back, and added.
static void check_packing(int bits) {
    Polynomials store(bits, true, true);
    const std::size_t bytes = store.coefficient_bytes();
    for (int power = 0; power < bits - 3; ++power)
        for (int near : {0, 1, 2, 3}) {
            const Integer size = (Integer(1) << power) - near % 2, number = near < 2 ? size : -size - 1;
            struct {
                Record record;
                unsigned char coefficients[64] = {};
            } made{{3, 1}}, sum{{0, 1}};
            const Integer expected[] = {1, number, -2};
            for (std::size_t i = 0; i < 3; ++i) std::memcpy(made.coefficients + i * bytes, &expected[i], bytes);
            // With one hash for all, only the comparison tells them apart.
            const Polynomial p = store.intern(made.record, 1);
            require(store.intern(made.record, 1) == p, "a polynomial is stored twice");
            Record* const sums[] = {&sum.record};
            const Record* const terms[] = {&store[p]};
            store.add(sums, terms, 1, 1, -3);
            for (std::size_t i = 0; i < 3; ++i)
                require(store.coefficient(store[p], i) == expected[i] && store.coefficient(sum.record, i + 1) == -3 * expected[i],
                        "packing changes a coefficient");
        }
}

int main() {
    check_large_r();
    for (int bits : {64, 128}) check_packing(bits);
    for (int rank; std::cin >> rank;) {
        const std::vector<int> bonds = read_numbers(rank * rank), weights = read_numbers(rank);
        const ModuleKey place{read_word(), read_numbers(1)[0] != 0};
        const Word x = read_word(), w = read_word();
        Engine engine(rank, bonds, weights, 8, w.size() % 2);
        const Polynomial p = despite_trouble([&](Job& job) { return engine.polynomial(place, x, w, false, job); });
        for (long coefficient : coefficients(engine.polynomials(), p)) std::cout << coefficient << ' ';
        std::cout << '\n';
        ask_the_rest(engine, place, x, w);
    }
    return 0;
}
