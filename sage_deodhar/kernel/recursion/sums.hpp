// The scratch space of the recursion: for some cosets, a sum of polynomials that is being added up.
//
// Only the thread that owns a Sums adds terms to it.  The space is kept from one column to the next.
#pragma once

#include <list>

#include "groups/orbits.hpp"
#include "recursion/polynomials.hpp"

namespace deodhar {

// Each sum is a record, labelled with its coset.
class alignas(64) Sums {
  public:
    // Forget all sums.  The new ones have at most so many bytes of coefficients.
    void reset(std::size_t bytes) {
        for (std::size_t i = 0; i < count_; ++i) rows_[(*this)[i].label] = 0;
        std::fill_n(units_.begin(), count_ * stride_, 0);
        count_ = 0;
        owner_ = thread_number;
        stride_ = 1 + (bytes + 7) / 8;
    }

    std::size_t size() const { return count_; }
    std::size_t memory() const { return 8 * units_.capacity() + 4 * rows_.size(); }
    Record& operator[](std::size_t i) { return *reinterpret_cast<Record*>(&units_[i * stride_]); }
    bool contains(Coset x) const { return x < rows_.size() && rows_[x]; }
    Record* find(Coset x) { return contains(x) ? &(*this)[rows_[x] - 1] : nullptr; }

    // Add factor q^shift term(tag) at each coset of the batch.
    template <class Term> void add(const Batch& batch, Term term, Addition addition, std::uint32_t shift, Integer factor) {
        DEODHAR_ASSERT(owner_ == thread_number);
        if (!batch.size) return;
        const Record* terms[kBatch];
        Coset last = 0;
        for (std::size_t i = 0; i < batch.size; ++i) {
            __builtin_prefetch(terms[i] = &term(batch.items[i].tag));
            last = std::max(last, batch.items[i].x);
        }
        make_room(last, batch.size);
        Record* sums[kBatch];
        std::uint32_t *const rows = rows_.data(), used = std::uint32_t(count_);
        std::uint64_t* const units = units_.data();
        const std::size_t stride = stride_;
        Record** sum = sums;
        for (const Tagged y : batch) {
            // Whether a coset is new cannot be predicted, so there is no branch on it.
            const std::uint32_t known = rows[y.x];
            used += !known;
            const std::uint32_t row = rows[y.x] = known | (used & -std::uint32_t(!known));
            (*sum++ = reinterpret_cast<Record*>(units + (row - 1) * stride))->label = y.x;
        }
        count_ = used;
        addition(sums, terms, batch.size, shift, factor);
    }

    std::atomic<bool> is_taken{true};  // by a column; see PartialSums

  private:
    void make_room(Coset last, std::size_t more) {
        if (rows_.size() <= last) rows_.resize(std::size_t(last) + last / 4 + 1);
        const std::size_t needed = (count_ + more) * stride_ + kOverrun / 8;
        if (units_.size() >= needed) return;
        if (units_.capacity() < needed) units_.reserve(needed + needed / 2);
        units_.resize(std::min(units_.capacity(), needed + 4096));
    }

    Vector<std::uint32_t> rows_;  // by coset; counts from 1
    Vector<std::uint64_t> units_;
    std::size_t count_ = 0, stride_ = 0;
    unsigned owner_ = 0;
};

struct alignas(64) ThreadScratch {
    Sums gathered;
    Vector<Batch> paths;
    std::list<Sums> parts;  // a thread may help with several columns

    std::size_t memory() const {
        return std::accumulate(parts.begin(), parts.end(), gathered.memory(), [](auto n, const Sums& sums) { return n + sums.memory(); });
    }
};
using ScratchPool = std::vector<std::unique_ptr<ThreadScratch>>;

// The sums of one column: a part from each thread that worked on it.  It goes back to that thread, in whose cache it is.
class PartialSums {
  public:
    PartialSums(ScratchPool& scratch, int threads) : scratch_(scratch), parts_(threads) {}
    ~PartialSums() {
        for (Sums* part : parts_)
            if (part) part->is_taken.store(false, std::memory_order_release);
    }

    Sums& of(int thread, std::size_t bytes) {
        if (parts_[thread]) return *parts_[thread];
        std::list<Sums>& own = scratch_[thread]->parts;
        const auto spare = std::find_if(own.begin(), own.end(), [](Sums& sums) { return !sums.is_taken.exchange(true); });
        Sums& part = *(parts_[thread] = spare == own.end() ? &own.emplace_back() : &*spare);
        return part.reset(bytes), part;
    }

    std::vector<Sums*> all() const {
        std::vector<Sums*> found;
        std::remove_copy(parts_.begin(), parts_.end(), std::back_inserter(found), nullptr);
        return found;
    }

    // How many sums they have.
    std::size_t size() const {
        return std::accumulate(parts_.begin(), parts_.end(), std::size_t{0},
                               [](auto n, Sums* part) { return part ? n + part->size() : n; });
    }

  private:
    ScratchPool& scratch_;
    std::vector<Sums*> parts_;  // by thread
};

}  // namespace deodhar
