// The p-canonical basis [JW2017] of a Hecke algebra or of an antispherical module, in the canonical basis.
//
// For each descent s of w, on either side, pC_{ws} C_s is pC_w plus p-canonical summands.  We go down through the x and
// decide how much of C_x belongs to pC_w; the rest starts summands, which are subtracted.  What is left of a product is
// never negative.  Most x are decided by that positivity, by star operations, or in a parabolic subgroup.  For the others
// an intersection form counts the summands, in the smallest category that still has B_x: the one that kills every
// generator that is not a left descent of x.
#pragma once

#include "forms/categories.hpp"
#include "recursion/engine.hpp"

namespace deodhar::forms {

class Basis : Decompositions {
  public:
    // Without `deduces`, a form decides all that positivity does not make zero.
    Basis(std::vector<int> bonds, CartanMatrix cartan, std::uint64_t p, const Word& killed, bool deduces)
        : cartan_(std::move(cartan)), p_(p), killed_(killed), deduces_(deduces), engine_(int(cartan_.size()), std::move(bonds)),
          elements_(engine_.group), categories_(elements_, *this, cartan_, p) {
        // A stored record stands for its images under these symmetries, so there must never be fewer of them.
        const auto label = [&](Letter s, Letter t) { return std::pair(cartan_[s][t], killed_.contains(s)); };
        permutations_ = find_symmetries(cartan_.size(), label, cartan_.size() <= 10 ? 24 : 1);
        for (const Word& permutation : permutations_) {
            automorphisms_.push_back({&permutation, false});
            if (killed_.empty()) automorphisms_.push_back({&permutation, true});
        }
    }

    Elements& elements() { return elements_; }
    bool survives(Element x) const { return (elements_.left_descents(x) & killed_).empty(); }

    // The terms of pC_w other than C_w.
    Terms expansion(Element w, Job& job) {
        if (const Terms* known = expansions_.find({w})) return *known;
        job.tick(), job.check_stack();
        // If w is killed, so is every term.
        if (!p_ || !survives(w)) return {};
        const std::vector<Term> lower = lower_part(w, job);
        if (const Terms* known = expansions_.find({w})) return *known;  // another thread was quicker
        const Terms found = publish(w, lower);
        std::lock_guard<std::mutex> guard(journal_lock_);
        journal_.push_back(w);
        return found;
    }

    Terms summands(Element w, Letter s, Job& job) override {
        if (const Terms* known = summands_.find({w, s})) return *known;
        job.check_stack();
        Combination rest(elements_, product(w, s, job));
        for (const Term& term : expansion(w, job)) rest.subtract(term, {});
        std::vector<Term> found;
        for (const Term& term : rest.terms())
            if (term.count) {
                found.push_back(term);
                rest.subtract(term, expansion(term.x, job));
            }
        return summands_.insert({w, s}, arena_.keep(found));
    }

    // Whether w has the least number among its images.
    bool represents_its_images(Element w) {
        return std::all_of(automorphisms_.begin(), automorphisms_.end(), [&](const BruhatAutomorphism& map) { return apply(map, w) >= w; });
    }

    // Record the expansion of w, and those of its images.
    Terms publish(Element w, const std::vector<Term>& lower) {
        for (const BruhatAutomorphism& map : automorphisms_) {
            std::vector<Term> image = lower;
            for (Term& term : image) term.x = apply(map, term.x);
            expansions_.insert({apply(map, w)}, arena_.keep(image));
        }
        return *expansions_.find({w});
    }

    // The elements that were computed, from this one on.  Their images are not among them.
    std::vector<Element> journal(std::size_t first) {
        std::lock_guard<std::mutex> guard(journal_lock_);
        return {journal_.begin() + std::min(first, journal_.size()), journal_.end()};
    }

    // Free all but the results.  No thread may be at work.
    void free_caches() {
        categories_.clear();
        engine_.clear();
    }

  protected:
    // What is left of pC_{ws} C_s - C_w, or of the product on the left.
    struct Bound {
        Letter letter;
        bool on_left;
        Combination rest;
        std::size_t decided = 0;
    };

    Element seen_from(bool left, Element x) { return left ? elements_.inverse(x) : x; }
    Element apply(const BruhatAutomorphism& map, Element x) {
        if (map.symmetry != &permutations_[0]) x = elements_.image(*map.symmetry, x);
        return seen_from(map.inverts, x);
    }

    // The x < w with mu(x, w) as their count.
    Terms edges_below(Element w, Job& job) {
        return edges_.get({w}, [&] {
            std::unique_lock<std::mutex> guard(engine_lock_, std::defer_lock);
            SharedWork::help_until(job, [&] { return guard.try_lock(); });
            const auto edges = engine_.edges({killed_.word(), true}, elements_.word(w), job);
            guard.unlock();
            std::vector<Term> found;
            for (const WordTerm& edge : edges) found.push_back({elements_.product(edge.word), 0, narrowed(edge.mu)});
            return arena_.keep(found);
        });
    }

    // The terms of pC_{ws} C_s other than C_w, for a descent s.
    std::vector<Term> product(Element w, Letter s, Job& job) {
        std::vector<Term> found;
        const auto multiply = [&](const Term& term) {
            if (elements_.has_descent(term.x, s)) {
                for (int step : {-1, 1}) found.push_back({term.x, term.degree + step, term.count});
                return;
            }
            const Element above = elements_.times(term.x, s);
            if (above != w && survives(above)) found.push_back({above, term.degree, term.count});
            for (const Term& edge : edges_below(term.x, job))
                if (elements_.has_descent(edge.x, s)) found.push_back({edge.x, term.degree, checked_product(term.count, edge.count)});
        };
        const Element below = elements_.times(w, s);
        multiply({below, 0, 1});
        for (const Term& term : expansion(below, job)) multiply(term);
        return found;
    }

    bool has_descents_of(Element w, Element x) const {
        return elements_.descents(x).includes(elements_.descents(w)) && elements_.left_descents(x).includes(elements_.left_descents(w));
    }

    // Whether w is the longest element of the product of the subgroups of its descents.  No x below has them all.
    bool is_least_with_its_descents(Element w) {
        return elements_.left_descents(w).includes(elements_.support(elements_.lowered(w, elements_.descents(w))));
    }

    // The terms of pC_w other than C_w, computed.
    std::vector<Term> lower_part(Element w, Job& job) {
        if (is_least_with_its_descents(w)) return {};
        std::vector<Bound> bounds;
        std::vector<Term> candidates, lower;
        for (const bool left : {false, true}) {
            if (left && !killed_.empty()) break;
            const Element top = seen_from(left, w);
            for (Letter s : elements_.descents(top)) {
                std::vector<Term> terms = product(top, s, job);
                for (Term& term : terms) term.x = seen_from(left, term.x);
                const Combination& bound = bounds.emplace_back(Bound{s, left, {elements_, std::move(terms)}}).rest;
                if (bounds.size() == 1) candidates = bound.terms();
                const auto is_excluded = [&](const Term& term) {
                    return term.degree < 0 || !has_descents_of(w, term.x) || !bound.count(term.x, term.degree);
                };
                candidates.erase(std::remove_if(candidates.begin(), candidates.end(), is_excluded), candidates.end());
                if (candidates.empty()) return {};
            }
        }
        for (const Term& candidate : candidates) {
            for (Bound& bound : bounds) subtract_longer(bound, elements_.length(candidate.x), job);
            const std::int64_t count = coefficient(w, candidate.x, candidate.degree, bounds, job);
            if (!count) continue;
            for (int degree : {candidate.degree, -candidate.degree}) {
                lower.push_back({candidate.x, degree, count});
                for (Bound& bound : bounds) bound.rest.subtract(lower.back(), {});
                if (!degree) break;
            }
        }
        return lower;
    }

    // Above this length, all that belongs to pC_w has been taken out; the rest starts summands.
    void subtract_longer(Bound& bound, std::uint32_t length, Job& job) {
        const std::vector<Term>& terms = bound.rest.terms();
        for (; bound.decided < terms.size() && elements_.length(terms[bound.decided].x) > length; ++bound.decided)
            if (const Term term = terms[bound.decided]; term.count) bound.rest.subtract(term, expansion(term.x, job));
    }

    // The coefficient of v^degree C_x in pC_w.
    std::int64_t coefficient(Element w, Element x, int degree, const std::vector<Bound>& bounds, Job& job) {
        std::int64_t most = INT64_MAX;
        for (const Bound& bound : bounds) most = std::min(most, bound.rest.count(x, degree));
        if (!most) return 0;
        if (deduces_) {
            for (const Bound& bound : bounds) {
                const std::int64_t present = bound.rest.count(x, degree);
                if (const auto copies = by_stars(seen_from(bound.on_left, w), bound.letter, seen_from(bound.on_left, x), degree))
                    return present - *copies;
                if (present - bound.rest.room_for(x, degree, expansion(x, job)) == most) return most;
            }
            for (const bool left : {false, true})
                if (const auto count = in_parabolic(seen_from(left, w), seen_from(left, x), degree, job)) return *count;
        }
        return by_form(w, x, degree, bounds, job);
    }

    // How often v^degree B_x occurs in B_{ws} B_s, if ws and x are in strings of s and another generator t.  For
    // p > 1, 2, 3 and the bonds 3, 4, 6 the strings are as in characteristic 0 (Jensen), so only x = wst occurs.
    std::optional<std::int64_t> by_stars(Element w, Letter s, Element x, int degree) {
        const Element below = elements_.times(w, s);
        for (Letter t : elements_.descents(below) - elements_.descents(x)) {
            const int bond = elements_.group().roots().bond(s, t);
            if (bond >= 3 && p_ > std::uint64_t(bond / 2)) return x == elements_.times(below, t) && !degree;
        }
        return std::nullopt;
    }

    // If x and w lie in one coset of a proper parabolic subgroup, they have the coefficient of their parts in it.
    std::optional<std::int64_t> in_parabolic(Element w, Element x, int degree, Job& job) {
        const GeneratorSet letters = elements_.support(elements_.quotient(x, w));
        const Element shortest = elements_.lowered(w, letters);
        const Element top = elements_.quotient(shortest, w), bottom = elements_.quotient(shortest, x);
        if (top == w || !survives(top) || !survives(bottom)) return std::nullopt;
        for (const Term& term : expansion(top, job))
            if (term.x == bottom && term.degree == degree) return term.count;
        return 0;
    }

    std::int64_t by_form(Element w, Element x, int degree, const std::vector<Bound>& bounds, Job& job) {
        // Of the images of x, take one with the fewest left descents, and always the same set of them.
        std::optional<BruhatAutomorphism> best;
        const auto cost = [&](const BruhatAutomorphism& map) {
            const GeneratorSet descents = elements_.left_descents(apply(map, x));
            return std::pair(descents.size(), descents);
        };
        for (const BruhatAutomorphism& map : automorphisms_)
            if (!best || cost(map) < cost(*best)) best = map;
        const Bound* chosen = nullptr;
        for (const Bound& bound : bounds)
            if (bound.on_left == best->inverts && (!chosen || bound.rest.terms().size() < chosen->rest.terms().size())) chosen = &bound;
        const Letter s = (*best->symmetry)[chosen->letter];
        const Element bottom = apply(*best, x), below = elements_.times(apply(*best, w), s);
        const GeneratorSet killed = elements_.group().generators() - elements_.left_descents(bottom);
        return chosen->rest.count(x, degree) - std::int64_t(categories_.multiplicity(killed, below, s, bottom, degree, job));
    }

    const CartanMatrix cartan_;
    const std::uint64_t p_;
    const GeneratorSet killed_;
    std::vector<Symmetry> permutations_;  // the identity comes first
    std::vector<BruhatAutomorphism> automorphisms_;
    const bool deduces_;
    Engine engine_;
    Elements elements_;
    Categories categories_;
    Arena arena_;
    Memo<Terms> edges_, expansions_, summands_;
    std::mutex engine_lock_, journal_lock_;
    std::vector<Element> journal_;
};

}  // namespace deodhar::forms
