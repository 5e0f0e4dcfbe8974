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

// An element as its normal word, with a polynomial or a coefficient.
struct WordTerm {
    Word word;
    Polynomial polynomial;
    Integer factor;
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

    // In the algebra: the x with all left and right descents of w, longest first, each with P_{x,w}.
    std::vector<WordTerm> extremal(const Word& w, Job& job) {
        return retrying([&] {
            const Reduction reduction = cheapest_reduction(group, {}, w, {});
            return lifted(reduction, column(reduction, {}, job).entries, job);
        });
    }

    // With equal parameters, in the algebra or an antispherical module: the x < w with mu(x,w) != 0, with mu as the factor.
    std::vector<WordTerm> edges(const ModuleKey& key, const Word& w, Job& job) {
        return retrying([&] {
            const Reduction reduction = cheapest_reduction(group, key, w, {});
            std::set<Word> lower;
            const Word inverse = normal_word(roots(), reversed(w)), normal = normal_word(roots(), w);
            for (Letter s = 0; s < roots().rank(); ++s) {
                if (Word x = normal; !multiply(roots(), x, s)) lower.insert(x);
                if (Word x = inverse; key.J.empty() && !multiply(roots(), x, s)) lower.insert(normal_word(roots(), reversed(x)));
            }
            std::vector<WordTerm> found;
            for (const Word& x : lower) found.push_back({x, kZero, 1});
            for (WordTerm& edge : lifted(reduction, column(reduction, {}, job).edges, job))
                found.push_back({std::move(edge.word), kZero, polynomials().leading_coefficient(edge.polynomial)});
            return found;
        });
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

    // The longest come first.  The order in which threads finish must not show.
    std::vector<WordTerm> lifted(const Reduction& reduction, const Vector<Entry>& entries, Job& job) {
        const Word longest = reduction.is_signed ? Word() : longest_element(roots(), reduction.J.word());
        const Cosets& cosets = columns(reduction).module.cosets;
        std::vector<WordTerm> found;
        for (const Entry& entry : entries) {
            job.tick(16);
            Word x = cosets.word(entry.x);
            x.insert(x.begin(), longest.begin(), longest.end());
            found.push_back({normal_word(roots(), reduction.undo(x)), entry.polynomial, 1});
        }
        std::sort(found.begin(), found.end(), [](const WordTerm& a, const WordTerm& b) {
            return a.word.size() != b.word.size() ? a.word.size() > b.word.size() : a.word < b.word;
        });
        return found;
    }

    // Where a reduction takes the cosets that were listed.
    std::map<std::tuple<const Cosets*, const Module*, const Symmetry*, bool>, Vector<Coset>> images_;
};

}  // namespace deodhar
