// A Coxeter group with a weight L(s) for each generator: its roots, the symmetries of its diagram, and its standard
// parabolic subgroups.  Every job takes its group in this form.  Several threads may use it at once.
#pragma once

#include <unordered_set>

#include "groups/generators.hpp"

namespace deodhar {

// A permutation of the generators that keeps the bonds and the weights, as the image of each.
using Symmetry = Word;

inline Word image(const Symmetry& symmetry, Word word) {
    for (Letter& s : word) s = symmetry[s];
    return word;
}

inline GeneratorSet image(const Symmetry& symmetry, const GeneratorSet& letters) { return GeneratorSet(image(symmetry, letters.word())); }

// The permutations that keep label(s, t) for all s and t, where no label(s, s) is that of two different letters.  A search
// with backtracking finds the first `most` of them in lexicographic order, or gives none if it runs out of steps.
template <class Label>
std::vector<Symmetry> find_symmetries(std::size_t rank, Label label, std::size_t most, std::size_t steps = SIZE_MAX) {
    Symmetry image;
    const auto fits = [&](Letter t) {
        const auto s = Letter(image.size());
        if (label(s, s) != label(t, t)) return false;
        for (Letter r = s; r-- > 0;)
            if (label(r, s) != label(image[r], t) || label(s, r) != label(t, image[r])) return false;
        return true;
    };
    std::vector<Symmetry> found;
    for (std::size_t next = 0; steps > 0; --steps) {
        if (image.size() == rank) found.push_back(image);
        if (image.size() == rank || next == rank) {
            if (image.empty() || found.size() == most) return found;
            next = image.back() + 1;
            image.pop_back();
        } else if (fits(Letter(next))) {
            image.push_back(Letter(std::exchange(next, 0)));
        } else {
            ++next;
        }
    }
    return {};
}

// A symmetry, perhaps followed by taking inverses.  These maps keep the Bruhat order, and the polynomials of the algebra.
struct BruhatAutomorphism {
    const Symmetry* symmetry;
    bool inverts;

    Word operator()(const Word& word) const { return image(*symmetry, inverts ? reversed(word) : word); }
};

struct Subgroup {
    GeneratorSet letters;
    Word generators;
    bool is_finite;
    // If it is finite.  The logarithm of the order is exact in the types A, B and I, and close in the others.
    std::size_t reflections;
    double size;
};

class Group {
  public:
    using Neighbour = MinimalRoots::Neighbour;
    static constexpr int kLargestCartanRank = 128, kMostSymmetries = 128;

    // No weights means that all are 1.
    Group(int rank, std::vector<int> bonds, std::vector<int> weights = {}) : roots_(rank, std::move(bonds)), weights_(std::move(weights)) {
        if (weights_.empty()) weights_.resize(rank, 1);
        if (int(weights_.size()) != rank) throw std::invalid_argument("each generator must have one weight");
        has_weights_ = std::count(weights_.begin(), weights_.end(), 1) < rank;
        has_cartan_matrix_ = rank <= kLargestCartanRank && roots_.is_crystallographic();
        for (Letter s = 0; s < rank; ++s) {
            largest_degree_ = std::max(largest_degree_, int(neighbours(s).size()));
            generators_.insert(s);
            if (!weights_[s]) zero_weights_.insert(s);
        }
        // If the symmetries are too many to be of use, or to find quickly, we keep the identity alone.  Stored tables depend on this.
        const auto label = [&](Letter s, Letter t) { return std::tuple(roots_.bond(s, t), weight(s), neighbours(s).size()); };
        symmetries_ = find_symmetries(rank, label, kMostSymmetries + 1, 1 << 18);
        if (symmetries_.empty() || symmetries_.size() > kMostSymmetries) symmetries_ = {generators_.word()};
    }

    const MinimalRoots& roots() const { return roots_; }
    int rank() const { return roots_.rank(); }
    const GeneratorSet& generators() const { return generators_; }
    const std::vector<Symmetry>& symmetries() const { return symmetries_; }  // the identity comes first
    std::uint32_t weight(Letter s) const { return weights_[s]; }
    const std::vector<int>& weights() const { return weights_; }
    bool has_weights() const { return has_weights_; }
    const GeneratorSet& zero_weights() const { return zero_weights_; }  // the generators of weight 0
    const std::vector<Neighbour>& neighbours(Letter s) const { return roots_.neighbours(s); }
    int largest_degree() const { return largest_degree_; }

    // Whether cosets can be known by their weights.
    bool has_cartan_matrix() const { return has_cartan_matrix_; }
    void forget_cartan_matrix() { has_cartan_matrix_ = false; }

    // Equal sets of letters give the same object.
    const Subgroup& subgroup(const GeneratorSet& letters) {
        return subgroups_.get(letters, [&] { return describe(letters); });
    }

    // Those of the letters that the diagram joins to `start`.
    GeneratorSet component(const GeneratorSet& letters, Letter start) const {
        GeneratorSet seen;
        seen.insert(start);
        for (Word open{start}; !open.empty();) {
            const Letter s = open.back();
            open.pop_back();
            for (const Neighbour& t : neighbours(s))
                if (letters.contains(t.letter) && !seen.contains(t.letter)) seen.insert(t.letter), open.push_back(t.letter);
        }
        return seen;
    }

  private:
    Subgroup describe(const GeneratorSet& letters) {
        Subgroup whole{letters, letters.word(), true, 0, 0};
        GeneratorSet seen;
        for (Letter start : whole.generators) {
            if (seen.contains(start)) continue;
            const GeneratorSet joined = component(letters, start);
            if (joined == letters) return irreducible(std::move(whole));
            const Subgroup& factor = subgroup(joined);
            for (Letter s : factor.generators) seen.insert(s);
            whole.is_finite &= factor.is_finite;
            whole.reflections += factor.reflections;
            whole.size += factor.size;
        }
        return whole;
    }

    // A subgroup is finite exactly when all of its positive roots are minimal.
    Subgroup irreducible(Subgroup subgroup) const {
        std::vector<Root> found(subgroup.generators.begin(), subgroup.generators.end());
        std::unordered_set<Root> seen(found.begin(), found.end());
        for (std::size_t i = 0; i < found.size(); ++i)
            for (Letter s : subgroup.generators) {
                if (found[i] == s) continue;
                const Root root = roots_.reflect(found[i], s);
                if (root == kNotMinimal) return subgroup.is_finite = false, subgroup;
                if (root != found[i] && seen.insert(root).second) found.push_back(root);
            }
        subgroup.reflections = found.size();
        // The degrees run from 2 to the Coxeter number; take them evenly spaced.
        const double n = double(subgroup.generators.size());
        for (double i = 0; i < n; ++i) subgroup.size += std::log(2 + (2 * found.size() / n - 2) * i / std::max(n - 1, 1.0));
        return subgroup;
    }

    const MinimalRoots roots_;
    std::vector<int> weights_;
    GeneratorSet generators_, zero_weights_;
    std::vector<Symmetry> symmetries_;
    int largest_degree_ = 0;
    bool has_weights_, has_cartan_matrix_;
    HashMap<GeneratorSet, Subgroup> subgroups_;
};

}  // namespace deodhar
