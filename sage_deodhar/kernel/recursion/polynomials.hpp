// The store of polynomials.  Each is kept once and known by its number, as in [dC2002].  Its coefficients have a fixed width.
//
// Why arithmetic modulo that width is exact.  With equal parameters no coefficient is negative (Elias
// and Williamson; Libedinsky and Williamson for the antispherical module), so a new polynomial is at
// most the sum of two stored ones.  These leave the top bit free, and so that sum cannot wrap.  With
// weights, coefficients are signed, and `require_room` bounds each sum before it is formed.
//
// A few large coefficients decide the width.  So past 32 bits, each polynomial is packed into the width that it needs.
#pragma once

#include <cmath>

#include "recursion/addition.hpp"
#include "runtime/hash_table.hpp"

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "coefficients are read byte by byte");

namespace deodhar {

using Polynomial = std::uint32_t;
constexpr Polynomial kZero = 0;

// A Context starts again with wider coefficients, if there are any.
struct TooNarrow : std::overflow_error {
    explicit TooNarrow(std::size_t bytes) : overflow_error("a coefficient needs more than " + std::to_string(8 * bytes - 1) + " bits") {}
};

inline std::int64_t narrowed(Integer mu) {
    if (mu >> 61 != 0 && mu >> 61 != -1) throw std::overflow_error("a coefficient of the W-graph needs more than 61 bits");
    return std::int64_t(mu);
}

class Polynomials {
    using Units = Rows<std::uint64_t, 12>;

  public:
    Polynomials(int bits, bool are_signed, bool portable)
        : add(addition(bits, portable)), add_portably_(addition(bits, true)), bytes_(bits / 8), are_signed_(are_signed) {}

    const Addition add;

    // sum += term, without touching what follows the sum: that may be another thread's.
    void add_exactly(Record& sum, const Record& term) const {
        Record* const sums[] = {&sum};
        const Record* const terms[] = {&term};
        add_portably_(sums, terms, 1, 0, 1);
    }

    std::size_t coefficient_bytes() const { return bytes_; }

    const Record& operator[](Polynomial p) const { return view()(p); }

    // The polynomials that there were when it was made.  A loop keeps it in registers.
    struct View {
        std::uint64_t* const* pages;
        const Record& operator()(Polynomial p) const { return *reinterpret_cast<const Record*>(Units::View{pages, 1}[p]); }
    };
    View view() const { return {units_.view().pages}; }

    // The numbers are under this, and at least 2 apart.
    Polynomial end() const { return units_.end(); }

    // These two only while no other thread is here.
    void tidy() { table_.free_outgrown(); }
    template <class Visit> void for_each(Visit visit) const { table_.for_each(visit); }

    Integer coefficient(const Record& record, std::size_t degree) const {
        if (degree >= record.size) return 0;
        if (bytes_ == 4) return read<std::int32_t>(record, degree);
        if (record.is_packed()) return record.unpacked([&](const auto* packed) { return Integer(packed[degree]); });
        if (bytes_ == 8) return read<std::int64_t>(record, degree);
        return bytes_ == 1 ? read<std::int8_t>(record, degree) : read<Integer>(record, degree);
    }

    Integer leading_coefficient(Polynomial p) const { return coefficient((*this)[p], (*this)[p].size - 1); }

    // The order by degree, and then by the coefficients from the top.
    bool precedes(Polynomial p, Polynomial q) const {
        const Record &P = (*this)[p], &Q = (*this)[q];
        if (P.size != Q.size) return P.size < Q.size;
        std::size_t degree = P.size - 1;
        while (degree > 0 && coefficient(P, degree) == coefficient(Q, degree)) --degree;
        return coefficient(P, degree) < coefficient(Q, degree);
    }

    // Drop the leading zeros of a sum.
    void trim(Record& sum) const {
        while (sum.size && !coefficient(sum, sum.size - 1)) --sum.size;
    }

    // The sum has zeros after its coefficients.
    std::uint32_t hash(const Record& sum) const {
        std::uint64_t hash = 0;
        for (std::size_t i = 0; i < units(sum); ++i)
            hash = ((hash << 23 | hash >> 41) + read<std::uint64_t>(sum, i) + 1) * 0x9E3779B97F4A7C15ull;
        return std::uint32_t(hash >> 32);
    }

    // Two steps of loading what `intern` will read.
    void prefetch(std::uint32_t hash) const { table_.prefetch(hash); }
    void prefetch_further(std::uint32_t hash) const {
        if (const Polynomial p = table_.guess(hash)) __builtin_prefetch(units_[p]), __builtin_prefetch(units_[p] + 7);
    }

    bool equals(Polynomial p, const Record& sum) const {
        const Record& stored = (*this)[p];
        if (stored.size != sum.size) return false;
        if (stored.is_packed())
            return stored.unpacked([&](const auto* packed) {
                std::size_t i = 0;
                while (i < sum.size && packed[i] == coefficient(sum, i)) ++i;
                return i == sum.size;
            });
        std::uint64_t difference = 0;
        for (std::size_t i = 0; i < units(sum); ++i) difference |= read<std::uint64_t>(stored, i) ^ read<std::uint64_t>(sum, i);
        return !difference;
    }

    Polynomial intern(const Record& sum, std::uint32_t hash) {
        return table_.intern(
            hash, [&](Polynomial p) { return equals(p, sum); }, [&] { return create(sum); });
    }

    // The number of the polynomial with these coefficients, from degree 0.  Zero is kZero.
    Polynomial intern(const std::int64_t* coefficients, std::size_t size) {
        while (size && !coefficients[size - 1]) --size;
        if (!size) return kZero;
        std::uint64_t small[32];
        std::vector<std::uint64_t> large;
        const std::size_t count = 1 + (size * bytes_ + 7) / 8;
        std::uint64_t* const room = count <= 32 ? small : (large.resize(count), large.data());
        room[count - 1] = 0;
        Record& record = *new (room) Record{std::uint32_t(size), 0};
        for (std::size_t i = 0; i < size; ++i) {
            const Integer value = coefficients[i];
            if (bytes_ == 4 ? value != std::int32_t(value) : bytes_ == 1 && value != std::int8_t(value)) throw TooNarrow(bytes_);
            bytes_ == 4 ? std::memcpy(record.bytes() + 4 * i, &value, 4) : std::memcpy(record.bytes() + i * bytes_, &value, bytes_);
        }
        return intern(record, hash(record));
    }

    // Check that a sum of stored polynomials fits, if the absolute values of its factors add up to this.
    void require_room(double factors) const {
        if (are_signed_ && factors * largest_ >= std::ldexp(0.99, 8 * int(bytes_) - 1)) throw TooNarrow(bytes_);
    }

  private:
    template <class T> static T read(const Record& record, std::size_t index) {
        T value;
        std::memcpy(&value, record.bytes() + index * sizeof value, sizeof value);
        return value;
    }

    std::size_t units(const Record& record) const { return (record.size * bytes_ + 7) / 8; }

    Polynomial create(const Record& sum) {
        if (are_signed_) {
            for (std::size_t i = 0; i < sum.size; ++i) {
                const double size = std::abs(double(coefficient(sum, i)));
                for (double known = largest_; known < size && !largest_.compare_exchange_weak(known, size);) continue;
            }
        } else {
            unsigned top_bits = 0;
            for (std::size_t i = 1; i <= sum.size; ++i) top_bits |= sum.bytes()[i * bytes_ - 1];
            if (top_bits & 0x80) throw TooNarrow(bytes_);
        }
        const std::size_t bytes = bytes_ > 4 ? needed_bytes(sum) : bytes_;
        const Polynomial p = units_.add(std::uint32_t(1 + (sum.size * bytes + 7) / 8));
        Record* stored = new (units_[p]) Record{sum.size, bytes < bytes_ ? Record::kPacked + std::uint32_t(bytes) : 0};
        if (bytes == bytes_)
            std::memcpy(stored->bytes(), sum.bytes(), sum.size * bytes_);
        else
            for (std::size_t i = 0; i < sum.size; ++i) std::memcpy(stored->bytes() + i * bytes, sum.bytes() + i * bytes_, bytes);
        return p;
    }

    std::size_t needed_bytes(const Record& sum) const {
        Integer bits = 0;
        for (std::size_t i = 0; i < sum.size; ++i) bits |= std::max(coefficient(sum, i), ~coefficient(sum, i));
        return bits >> 63 ? 16 : bits >> 31 ? 8 : bits >> 15 ? 4 : 2;
    }

    const Addition add_portably_;
    const std::size_t bytes_;
    const bool are_signed_;
    Units units_{1};
    HashTable table_;
    std::atomic<double> largest_{0};
};

}  // namespace deodhar
