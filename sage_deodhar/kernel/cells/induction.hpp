// The W-graph that a left cell of W_k induces in W_{k+1} (Howlett and Yin; Geck, with weights).
//
// Let X be the shortest elements of the cosets x W_k, and C a left cell of W_k.  Then X C is a union of left
// cells, and its module is induced from that of C.  So it has the basis T_x u, on which c_s acts by
//     T_{sx} u + (1/v_s) T_x u   if s x > x is in X,
//     T_{sx} u + v_s T_x u       if s x < x,
//     T_x (c_t u)                if s x = x t.
// The Kazhdan-Lusztig basis is c_w = sum of v^(L(z) - L(w)) P(z, w) T_x u over z = x u, where the P(z, w) are
// polynomials in q = v^2 that make all terms but the first of negative degree.  They are Geck's relative
// polynomials, and there are |X C|^2 of them, however large the group is.
//
// If s is a descent of w and not of z, then P(z, w) is P(s z, w) in the first case above, and 0 in the last.
// So a column holds only the extremal z, which have all descents of w.  The columns whose x have one length do not need
// one another, and are shared among the threads.
#pragma once

#include <map>

#include "cells/wgraph.hpp"
#include "groups/coset_representatives.hpp"
#include "recursion/polynomials.hpp"
#include "runtime/thread_pool.hpp"

namespace deodhar::cells {

inline std::int32_t within_31_bits(std::int64_t value) {
    if (std::abs(value) > INT32_MAX) throw TooNarrow(sizeof(std::int32_t));
    return std::int32_t(value);
}

// The vertex x |C| + u stands for the product of x and the member u of the cell.
class Induction {
  public:
    // `member_weights` has L(u) for each vertex of the cell.
    Induction(const CosetRepresentatives& cosets, const std::vector<int>& weights, const WGraph& cell,
              const Vector<std::int32_t>& member_weights)
        : cosets_(cosets), weights_(weights), cell_(cell), width_(cell.size()),
          is_equal_(std::all_of(weights.begin(), weights.end(), [](int weight) { return weight == 1; })) {
        const int k = cosets.k;
        if (std::uint64_t(cosets.size()) * width_ > INT32_MAX) throw OverBudget();
        for (std::int32_t x = 0; x < std::int32_t(cosets.size()); ++x)
            for (Vertex u = 0; u < width_; ++u) {
                GeneratorSet descents;
                for (int s = 0; s <= k; ++s) {
                    const std::int32_t y = cosets.step(s, x);
                    if (y < 0 ? cell.has_descent(u, ~y) : y < x && weights[s]) descents.insert(s);
                }
                descents_.push_back(descents), coset_.push_back(x);
                weight_.push_back(cosets.weight[x] + member_weights[u]);
            }
        const int heaviest = *std::max_element(weights.begin(), weights.end());
        longest_sum_ = *std::max_element(weight_.begin(), weight_.end()) + heaviest + 1;
        arriving_.resize(std::size_t(width_) * k);
        for (int t = 0; t < k; ++t)
            cell.for_arcs_of(t, [&](Vertex source, const Arc& arc) {
                const std::int32_t gap = weights[t] + weight_[source] - weight_[arc.target];
                for_powers(arc, gap, [&](std::int32_t shift) {
                    arriving_[arc.target * k + t].push_back({source, shift, arc.coefficient});
                });
            });
        for (const auto& terms : arriving_) require_small(terms);
        graph_.rank = k + 1;
    }

    WGraph run(Job& job) && {
        Progress progress(job, descents_.size());
        lay_out_columns(job);
        scratch_.resize(job.threads());
        const std::int64_t one = 1;
        one_ = polynomials_.intern(&one, 1);
        for (std::uint32_t x = 0, end = 0; x < cosets_.size(); x = end) {
            while (end < cosets_.size() && cosets_.length[end] == cosets_.length[x]) ++end;
            progress.advance(x * width_ - std::exchange(shorter_, x * width_));
            const Vertex count = (end - x) * width_;
            for (Vertex w = shorter_; w < shorter_ + count; ++w) {
                job.tick(columns_[w].size / 64);
                entries_.resize(entries_.size() + columns_[w].size);
                columns_[w].entries = &entries_[entries_.size() - columns_[w].size];
            }
            for_columns(count, job, [&](Vertex w, Sum& sum, Job& own) { compute_column(w, sum, own); });
            polynomials_.tidy();
            Vector<Vector<Arc>> arcs(count);
            for_columns(count, job, [&](Vertex w, Sum& sum, Job& own) {
                is_equal_ ? add_arcs(w, sum, arcs[w - shorter_]) : add_weighted_arcs(w, sum, arcs[w - shorter_], own);
            });
            for (Vertex i = 0; i < count; ++i) {
                graph_.arcs.insert(graph_.arcs.end(), arcs[i].begin(), arcs[i].end());
                graph_.start.push_back(graph_.arcs.size());
                for (int s = 0; s < graph_.rank; ++s) graph_.descents.push_back(descents_[shorter_ + i].contains(s));
            }
        }
        return std::move(graph_);
    }

  private:
    // The vertices that have some descents, and for any vertex the position among them that has its polynomial.
    struct Extremal {
        Vector<Vertex> vertices;
        Vector<std::uint32_t> position;
    };
    struct Column {
        const std::uint32_t* position;
        std::uint32_t* entries;
        std::uint32_t size;

        std::uint32_t operator[](Vertex z) const { return position[z] < size ? entries[position[z]] : 0; }
    };
    // A vertex with the factor coefficient q^shift.
    struct Term {
        Vertex vertex;
        std::int32_t shift, coefficient;
    };
    struct Correction : Term {
        Column column;
    };

    // The polynomial that a thread is adding up, and the corrections for its present column.
    struct Sum {
        using Coefficient [[gnu::may_alias]] = std::int32_t;

        Polynomials::View stored{};
        Vector<Correction> corrections;  // highest first
        Vector<std::int64_t> coefficients;
        std::int32_t used = 0;
        Polynomial unchanged = kZero;  // the sum, if it is just one stored polynomial
        char apart[64];                // from the next thread's, in the cache

        __attribute__((always_inline)) void add(Polynomial polynomial, std::int32_t shift, std::int64_t factor) {
            if (!polynomial) return;
            const Record& record = stored(polynomial);
            const Coefficient* terms = reinterpret_cast<const Coefficient*>(record.bytes());
            const auto size = std::int32_t(record.size);
            std::int64_t* sum = &coefficients[shift];
            for (std::int32_t i = 0; i < size; ++i) sum[i] += factor * terms[i];
            unchanged = !used && !shift && factor == 1 ? polynomial : kZero;
            used = std::max(used, shift + size);
        }

        void sort_corrections() {
            std::sort(corrections.begin(), corrections.end(), [](const Term& a, const Term& b) { return a.vertex > b.vertex; });
        }
    };

    // Call visit(w, sum, job) for so many vertices from shorter_ on.  It may read the polynomials that are stored by now.
    template <class Visit> void for_columns(Vertex count, Job& job, Visit visit) {
        constexpr Vertex kAtOnce = 16;
        parallel_for(job, (count + kAtOnce - 1) / kAtOnce, [&](std::size_t i, Job& own) {
            Sum& sum = scratch_[own.thread()];
            sum.stored = polynomials_.view();
            sum.coefficients.resize(longest_sum_);
            for (Vertex k = Vertex(i) * kAtOnce; k < count && k < (i + 1) * kAtOnce; ++k) visit(shorter_ + k, sum, own);
        });
    }

    // Call visit(shift) for each power q^shift in v^gap m(arc).
    template <class Visit> static void for_powers(const Arc& arc, std::int32_t gap, Visit visit) {
        visit((gap + arc.degree) / 2);
        if (arc.degree) visit((gap - arc.degree) / 2);
    }

    // With such factors, no sum of polynomials of 31 bits overflows.
    template <class Terms> static void require_small(const Terms& terms) {
        std::int64_t total = 0;
        for (const Term& term : terms) total += std::abs(term.coefficient);
        within_31_bits(2 * total);
    }

    std::int32_t step(int s, Vertex w) const { return cosets_.step(s, coset_[w]); }
    Vertex moved(Vertex w, std::int32_t x) const { return w + (x - coset_[w]) * width_; }
    bool belongs(const Arc& arc, int s) const { return is_equal_ ? descents_[arc.target].contains(s) : arc.letter == s; }

    const Extremal& extremal(const GeneratorSet& descents) {
        Extremal& found = extremal_[descents];
        if (!found.position.empty()) return found;
        found.position.resize(descents_.size());
        for (Vertex z = 0; z < descents_.size(); ++z)
            if (descents_[z].includes(descents)) found.position[z] = found.vertices.size(), found.vertices.push_back(z);
        for (Vertex z = descents_.size(); z-- > 0;)
            if (const GeneratorSet::Block lacking = descents.block(0) & ~descents_[z].block(0)) {
                const std::int32_t x = step(__builtin_ctz(lacking), z);
                found.position[z] = x < 0 ? kNone : found.position[moved(z, x)];
            }
        return found;
    }

    // The polynomial at z of c_s c_w, less the corrections.  The letter s has weight 0, or is a descent of z and not of w.
    void evaluate(int s, const Column& w, Vertex z, Sum& sum) const {
        std::fill_n(sum.coefficients.begin(), std::exchange(sum.used, 0), 0);
        if (const std::int32_t x = step(s, z); x >= 0) {
            sum.add(w[z], weights_[s], 1);
            sum.add(w[moved(z, x)], 0, 1);
        } else {
            if (weights_[s]) sum.add(w[z], weights_[s], 1), sum.add(w[z], 0, 1);
            const Vertex u = moved(z, 0);
            for (const Term& term : arriving_[u * cosets_.k + ~x]) sum.add(w[z - u + term.vertex], term.shift, term.coefficient);
        }
        for (const Correction& correction : sum.corrections) {
            if (correction.vertex < z) break;
            sum.add(correction.column[z], correction.shift, -correction.coefficient);
        }
    }

    void add_correction(int s, Vertex w, const Arc& arc, Sum& sum) const {
        for_powers(arc, weight_[w] + weights_[s] - weight_[arc.target], [&](std::int32_t shift) {
            sum.corrections.push_back({{arc.target, shift, arc.coefficient}, columns_[arc.target]});
        });
    }

    // The descent s of the factor x of w for which c_s c_{sw} has the fewest terms.
    int choose(Vertex w) const {
        std::pair<std::size_t, int> best{SIZE_MAX, 0};
        for (int s = 0; s <= cosets_.k; ++s) {
            if (step(s, w) < 0 || moved(w, step(s, w)) > w) continue;
            const Span<Arc> arcs = graph_.arcs_from(moved(w, step(s, w)));
            best = std::min(best, {std::count_if(arcs.begin(), arcs.end(), [&](const Arc& arc) { return belongs(arc, s); }), s});
        }
        return best.second;
    }

    // Take all their room first, so that too large a module is refused before any work.
    void lay_out_columns(Job& job) {
        std::size_t total = 0;
        for (Vertex w = 0; w < descents_.size(); ++w) {
            job.tick();
            const Vector<std::uint32_t>& position = extremal(descents_[w]).position;
            columns_.push_back({position.data(), nullptr, position[w] + 1});
            total += columns_.back().size;
        }
        for (Letter s = 0; !is_equal_ && s <= cosets_.k; ++s) extremal(GeneratorSet(Word{s}));
        entries_.reserve(total);
    }

    void compute_column(Vertex w, Sum& sum, Job& job) {
        const Extremal& rows = extremal_.at(descents_[w]);
        Polynomial* entries = columns_[w].entries;
        entries[columns_[w].size - 1] = one_;
        if (w < width_) return;

        const int s = choose(w);
        const Vertex shorter = moved(w, step(s, w));
        sum.corrections.clear();
        for (const Arc& arc : graph_.arcs_from(shorter))
            if (arc.target != w && belongs(arc, s)) add_correction(s, shorter, arc, sum);
        sum.sort_corrections();
        require_small(sum.corrections);
        job.tick(columns_[w].size);
        for (std::uint32_t i = 0; rows.vertices[i] < shorter_; ++i) {
            evaluate(s, columns_[shorter], rows.vertices[i], sum);
            entries[i] = !sum.used ? kZero : sum.unchanged ? sum.unchanged : polynomials_.intern(sum.coefficients.data(), sum.used);
        }
    }

    // With equal parameters, the weight of an arc is the coefficient of 1/v.
    void add_arcs(Vertex w, const Sum& sum, Vector<Arc>& arcs) const {
        const auto add_arc = [&](Vertex z, std::int32_t mu) {
            if (!descents_[w].includes(descents_[z])) arcs.push_back({z, kEveryLetter, 0, mu});
        };
        const Vertex u = w % width_;
        for (const Arc& arc : cell_.arcs_from(u)) add_arc(w - u + arc.target, arc.coefficient);
        for (int s = 0; s <= cosets_.k; ++s)
            if (step(s, w) >= 0) add_arc(moved(w, step(s, w)), 1);
        const Vector<Vertex>& rows = extremal_.at(descents_[w]).vertices;
        for (std::uint32_t i = 0; rows[i] < shorter_; ++i) {
            const std::int32_t gap = weight_[w] - weight_[rows[i]];
            if (gap <= 0 || gap % 2 == 0) continue;
            const Polynomial p = columns_[w].entries[i];
            if (p && 2 * std::int32_t(sum.stored(p).size) == gap + 1) add_arc(rows[i], std::int32_t(polynomials_.leading_coefficient(p)));
        }
    }

    // With weights, it is what is left of c_s c_w at z in degrees 0 and up, when the higher terms are taken away.
    void add_weighted_arcs(Vertex w, Sum& sum, Vector<Arc>& arcs, Job& job) const {
        for (int s = 0; s <= cosets_.k; ++s) {
            if (descents_[w].contains(s)) continue;
            sum.corrections.clear();
            const auto add_arc = [&](Arc arc) {
                arcs.push_back(arc);
                if (arc.degree) add_correction(s, w, arc, sum);  // a constant changes only negative degrees
            };
            if (const std::int32_t x = step(s, w); x >= 0) {
                add_arc({moved(w, x), s, 0, 1});
                if (!weights_[s]) add_arc({w, s, 0, 1});
            } else {
                const Vertex u = w % width_;
                for (const Arc& arc : cell_.arcs_from(u))
                    if (arc.letter == ~x) add_arc({w - u + arc.target, s, arc.degree, arc.coefficient});
                sum.sort_corrections();
            }
            if (!weights_[s]) continue;
            const Vector<Vertex>& rows = extremal_.at(GeneratorSet(Word{Letter(s)})).vertices;
            for (auto row = std::lower_bound(rows.begin(), rows.end(), shorter_); row != rows.begin();) {
                const Vertex z = *--row;
                const std::int32_t gap = weight_[w] + weights_[s] - weight_[z];
                if (gap < 0) continue;
                job.tick();
                evaluate(s, columns_[w], z, sum);
                for (std::int32_t i = (gap + 1) / 2; i < sum.used; ++i)
                    if (sum.coefficients[i]) add_arc({z, s, 2 * i - gap, within_31_bits(sum.coefficients[i])});
            }
            require_small(sum.corrections);
        }
    }

    const CosetRepresentatives& cosets_;
    const std::vector<int>& weights_;
    const WGraph& cell_;
    const Vertex width_;
    const bool is_equal_;
    Vector<GeneratorSet> descents_;
    Vector<std::int32_t> coset_, weight_;  // the x of each vertex, and L(x u)
    Vector<Vector<Term>> arriving_;        // for u and t, the arcs of the cell into u that belong to t

    std::map<GeneratorSet, Extremal> extremal_;
    Polynomials polynomials_{32, true, true};
    Polynomial one_ = kZero;
    Vector<Polynomial> entries_;
    Vector<Column> columns_;
    WGraph graph_;
    Vertex shorter_ = 0;  // the number of vertices whose x is shorter than the present one
    std::size_t longest_sum_;
    Vector<Sum> scratch_;  // for each thread
};

}  // namespace deodhar::cells
