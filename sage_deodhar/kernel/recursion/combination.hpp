// A linear combination of cosets, to which one sparse matrix after another is applied.  The inverse polynomials need it.
//
// Its coefficients are polynomials with integers of any size.  Before each step it adds limbs until no sum can overflow.
// They lie in one array.  With the sums of products/, inverse polynomials took 1.7 times as long once the columns were known.
#pragma once

#include <cmath>

#include "groups/batch.hpp"
#include "recursion/limbs.hpp"
#include "runtime/job.hpp"

namespace deodhar {

// An entry of the matrix: the term number `source` adds factor q^shift times itself at the target.
struct Move {
    std::uint32_t source;
    Coset target;
    std::uint32_t shift;
    std::int64_t factor;
};

class Combination {
  public:
    Combination() = default;
    explicit Combination(Coset x) : terms_{{x, 1, 0}}, data_{1} {}
    Combination(Coset x, Vector<Limb> polynomial, std::size_t limbs)
        : terms_{{x, std::uint32_t(polynomial.size() / limbs), 0}}, limbs_(limbs), data_(std::move(polynomial)) {}

    // The terms are numbered.
    std::uint32_t size() const { return std::uint32_t(terms_.size()); }
    Coset coset(std::size_t term) const { return terms_[term].x; }
    std::size_t coefficients(std::size_t term) const { return terms_[term].size; }

    std::size_t limbs() const { return limbs_; }
    const Limb* coefficient(std::size_t term, std::size_t degree) const { return &data_[(terms_[term].start + degree) * limbs_]; }

    void keep_only(Coset x) {
        terms_.erase(std::remove_if(terms_.begin(), terms_.end(), [x](const Term& term) { return term.x != x; }), terms_.end());
    }

    void apply(Vector<Move>& moves, Job& job) {
        Vector<Term> terms;
        make_room(lay_out(moves, terms));
        spare_.assign(terms.empty() ? 0 : (terms.back().start + terms.back().size) * limbs_, 0);
        for (const Move& move : moves) {
            job.tick(unsigned(limbs_));
            Limb* const sum = &spare_[(terms[move.target].start + move.shift) * limbs_];
            add_multiples(sum, coefficient(move.source, 0), terms_[move.source].size, limbs_, move.factor);
        }
        terms_.swap(terms);
        data_.swap(spare_);
        for (Term& term : terms_)
            while (term.size && is_zero(&data_[(term.start + term.size - 1) * limbs_])) --term.size;
        terms_.erase(std::remove_if(terms_.begin(), terms_.end(), [](const Term& term) { return !term.size; }), terms_.end());
    }

  private:
    struct Term {
        Coset x;
        std::uint32_t size;
        std::size_t start;
    };

    // Number the targets, and return the largest sum of the factors that go to one.
    double lay_out(Vector<Move>& moves, Vector<Term>& terms) {
        Vector<double> loads;
        for (Move& move : moves) {
            if (move.target >= numbers_.size()) numbers_.resize(std::size_t(move.target) + move.target / 2 + 1);
            std::uint32_t& number = numbers_[move.target];
            if (!number) terms.push_back({move.target, 0, 0}), loads.push_back(0), number = std::uint32_t(terms.size());
            move.target = number - 1;
            terms[move.target].size = std::max(terms[move.target].size, terms_[move.source].size + move.shift);
            loads[move.target] += std::abs(double(move.factor));
        }
        std::size_t start = 0;
        for (Term& term : terms) numbers_[term.x] = 0, term.start = start, start += term.size;
        return loads.empty() ? 0 : *std::max_element(loads.begin(), loads.end());
    }

    // Add limbs until no sum can overflow.
    void make_room(double load) {
        if (load >= std::ldexp(1, 61)) throw std::overflow_error("the coefficients of the W-graph need more than 61 bits");
        while ((double(top_bits(data_, limbs_)) + 1) * load >= std::ldexp(1, 62)) data_ = widened(data_, limbs_), ++limbs_;
    }

    bool is_zero(const Limb* number) const {
        return std::all_of(number, number + limbs_, [](Limb limb) { return !limb; });
    }

    Vector<Term> terms_;
    std::size_t limbs_ = 1;
    Vector<Limb> data_, spare_;
    Vector<std::uint32_t> numbers_;  // by coset; counts from 1
};

}  // namespace deodhar
