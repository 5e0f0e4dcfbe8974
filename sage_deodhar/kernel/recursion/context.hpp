// Everything that the computations in one group share: the group, the store of polynomials, and the columns of its modules.
//
// Coefficients and weights start in narrow integers.  If one proves too large, the context forgets all that it has, and
// the computation starts again with wider ones.  So a job keeps no number of a coset or polynomial outside `retrying`,
// unless it drops them in `forget`.  One call may use a context at a time.
#pragma once

#include <map>

#include "recursion/column_cache.hpp"

namespace deodhar {

class Context {
  public:
    // Coefficients start `bits` wide.  `portable` leaves AVX2 out.
    Context(int rank, std::vector<int> bonds, std::vector<int> weights = {}, int bits = 32, bool portable = false)
        : group(rank, std::move(bonds), std::move(weights)), bits_(bits), portable_(portable) {
        addition(bits, portable);
    }
    virtual ~Context() = default;

    Group group;

    int bits() const { return bits_; }
    // How often the cosets and the polynomials have been numbered anew.
    int starts() const { return starts_; }

    template <class Work> auto retrying(Work work) -> decltype(work()) {
        for (;; clear()) {
            if (!transversals_) transversals_ = std::make_unique<Transversals>(group);
            if (!polynomials_) polynomials_ = std::make_unique<Polynomials>(bits_, group.has_weights(), portable_);
            try {
                return work();
            } catch (const TooNarrow&) {
                if (bits_ == 128) throw;
                bits_ = std::max(32, 2 * bits_);
            } catch (const WeightTooLarge&) {
                group.forget_cartan_matrix();
            }
        }
    }

    // The next three are for use in `retrying`.  The polynomials may be read after it too, until the next `clear`.
    Polynomials& polynomials() const { return *polynomials_; }

    // The columns of the spherical module of J, or of the antispherical one.  The context keeps them.
    Columns& columns(const GeneratorSet& J, bool is_signed) {
        auto& known = modules_[{J, is_signed && !J.empty()}];
        if (!known) known = new_columns(J, is_signed);
        return *known;
    }

    // Columns that the caller keeps.  Several threads may call this.
    std::unique_ptr<Columns> new_columns(const GeneratorSet& J, bool is_signed) {
        return std::make_unique<Columns>(group, *transversals_, *polynomials_, J, is_signed);
    }

    // Free all but the group.
    void clear() {
        forget();
        modules_.clear();
        polynomials_.reset();
        transversals_.reset();
        ++starts_;
    }

  protected:
    virtual void forget() {}

  private:
    int bits_, starts_ = 0;
    const bool portable_;
    std::unique_ptr<Transversals> transversals_;
    std::unique_ptr<Polynomials> polynomials_;
    std::map<std::pair<GeneratorSet, bool>, std::unique_ptr<Columns>> modules_;
};

}  // namespace deodhar
