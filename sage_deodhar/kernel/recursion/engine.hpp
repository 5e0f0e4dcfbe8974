// The polynomials of one Coxeter group with one weight function: what engine.pyx calls.
//
// Elements come and go as reduced words; in a module they are the shortest of their cosets W_J x.
// A floor is a lower bound on the x that are wanted.  It lies below w, and the empty word asks for all.
#pragma once

#include "recursion/context.hpp"
#include "recursion/inverse.hpp"
#include "recursion/r_polynomials.hpp"
#include "recursion/reduction.hpp"

namespace deodhar {

// An element as a reduced word, with its polynomial; and if it is the end of an edge, with mu.
struct WordTerm {
    Word word;
    Polynomial polynomial;
    Integer mu;
};

class Engine : public Context {
  public:
    using Context::Context, Context::columns;

    Columns& columns(const ModuleKey& key) { return columns(GeneratorSet(key.J), key.is_signed); }

    // Without `whole_column`, only what this x needs is computed.
    Polynomial polynomial(const ModuleKey& key, const Word& x, const Word& w, bool whole_column, Job& job) {
        return retrying([&] {
            const Reduction reduction = cheapest_reduction(group, key, w, whole_column ? Word() : x);
            Columns& columns = this->columns(reduction);
            Cosets& cosets = columns.module.cosets;
            const Coset top = cosets.product(reduction.top), lower = cosets.product(reduction(x));
            Column* column;
            columns.compute(job, [&] { column = whole_column ? columns.column(top, kNoCoset) : columns.entry(top, lower); });
            Module::sort(*column);
            return columns.module.look_up(*column, lower);
        });
    }

    // The x in [floor, w], with P_{x,w} if so asked; none if they number more than `most`.  See `word`.
    std::vector<Entry> interval(const ModuleKey& key, const Word& w, const Word& floor, std::size_t most, bool with_polynomials, Job& job) {
        return retrying([&] {
            Cosets& listed = cosets(key);
            std::vector<Entry> entries;
            for (Coset x : deodhar::interval(listed, w, listed.product(floor), most, job)) entries.push_back({x, kZero});
            if (!with_polynomials || entries.empty()) return entries;

            const Reduction reduction = cheapest_reduction(group, key, w, floor);
            Module& module = columns(reduction).module;
            Column& column = this->column(reduction, floor, job);
            Module::sort(column);
            Vector<Coset>& images = images_[{&listed, &module, reduction.symmetry, reduction.inverts}];
            images.resize(listed.end());
            for (Entry& entry : entries) {
                job.tick();
                if (!images[entry.x]) images[entry.x] = module.cosets.product(reduction(listed.word(entry.x)));
                entry.polynomial = module.look_up(column, images[entry.x]);
            }
            return entries;
        });
    }

    // The normal word of an x that `interval` or `inverse_column` gave for this key.
    Word word(const ModuleKey& key, Coset x) { return normal_word(roots(), cosets(key).word(x)); }

    // In the algebra: the normal words of the x with all left and right descents of w, longest first, each with P_{x,w}.
    std::vector<WordTerm> extremal(const Word& w, Job& job) {
        std::vector<WordTerm> found = retrying([&] { return lifted({}, w, &Column::entries, job); });
        for (WordTerm& term : found) job.tick(16), term.word = normal_word(roots(), term.word);
        std::sort(found.begin(), found.end(), [](const WordTerm& a, const WordTerm& b) {
            return a.word.size() != b.word.size() ? a.word.size() > b.word.size() : a.word < b.word;
        });
        return found;
    }

    // With equal parameters, in the algebra or an antispherical module: the x < w with mu(x,w) != 0, in any order.
    std::vector<WordTerm> edges(const ModuleKey& key, const Word& w, Job& job) {
        std::vector<WordTerm> found = retrying([&] { return lifted(key, w, &Column::edges, job); });
        for (WordTerm& edge : found) edge.mu = polynomials().leading_coefficient(edge.polynomial);
        // An x that is not extremal is w s or s w.  Each is w without one letter, and two of them may be equal.
        std::set<std::size_t> dropped;
        const Word inverse = reversed(w);
        for (Letter s : right_descents(roots(), w)) dropped.insert(find_edit(roots(), w.data(), w.size(), s).position);
        for (Letter s : key.J.empty() ? left_descents(roots(), w) : GeneratorSet())
            dropped.insert(w.size() - 1 - find_edit(roots(), inverse.data(), w.size(), s).position);
        for (std::size_t position : dropped) apply_edit(found.emplace_back(WordTerm{w, kZero, 1}).word, {true, position});
        return found;
    }

    // The nonzero Q_{x,w} with x >= floor.  See `word`.
    Combination inverse_column(const ModuleKey& key, const Word& w, const Word& floor, bool only_floor, Job& job) {
        return retrying([&] {
            Columns& columns = this->columns(key);
            const Coset lowest = columns.module.cosets.product(floor);
            Combination column = deodhar::inverse_column(columns, w, lowest, job);
            if (only_floor) column.keep_only(lowest);
            return column;
        });
    }

    Combination r_polynomial(const Word& x, const Word& w, bool counts_rises, std::size_t most, Job& job) {
        return retrying([&] {
            Cosets elements(group, GeneratorSet());
            return deodhar::r_polynomial(elements, elements.product(x), w, counts_rises, most, job);
        });
    }

  private:
    const MinimalRoots& roots() const { return group.roots(); }

    void forget() override { images_.clear(); }

    Columns& columns(const Reduction& reduction) { return columns(reduction.J, reduction.is_signed); }
    Cosets& cosets(const ModuleKey& key) { return columns(key).module.cosets; }

    Column& column(const Reduction& reduction, const Word& floor, Job& job) {
        Columns& columns = this->columns(reduction);
        Cosets& cosets = columns.module.cosets;
        Column* column;
        columns.compute(job, [&] { column = columns.column(cosets.product(reduction.top), cosets.product(reduction(floor))); });
        return *column;
    }

    // The entries or the edges of the column of w, with reduced words in the caller's module.
    std::vector<WordTerm> lifted(const ModuleKey& key, const Word& w, Vector<Entry> Column::*part, Job& job) {
        const Reduction reduction = cheapest_reduction(group, key, w, {});
        const Word longest = reduction.is_signed ? Word() : longest_element(roots(), reduction.J.word());
        const Cosets& cosets = columns(reduction).module.cosets;
        std::vector<WordTerm> found;
        for (const Entry& entry : column(reduction, {}, job).*part) {
            job.tick(16);
            Word x = cosets.word(entry.x);
            x.insert(x.begin(), longest.begin(), longest.end());
            found.push_back({reduction.undo(x), entry.polynomial, 0});
        }
        return found;
    }

    // Where a reduction takes the cosets that were listed.
    std::map<std::tuple<const Cosets*, const Module*, const Symmetry*, bool>, Vector<Coset>> images_;
};

}  // namespace deodhar
