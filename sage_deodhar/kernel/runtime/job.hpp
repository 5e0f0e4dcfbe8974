// The base of every long computation: its progress, its cancellation, and the limit on its stack.
//
// Each thread of a call has a Job, and every long loop calls its tick().  A computation stops by an exception, so what
// outlives a call must be valid wherever it ticks or allocates.  The threads are in thread_pool.hpp.
#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>

#include "runtime/assertions.hpp"
#include "runtime/shared.hpp"

namespace deodhar {

struct Interrupted : std::runtime_error {
    Interrupted() : std::runtime_error("interrupted") {}
};

struct StackExhausted : std::length_error {
    StackExhausted() : std::length_error("the recursion is too deep: the element is too long") {}
};

// The caller's thread calls this now and then, with the work done and the work known.  A nonzero answer stops the job.
using Poll = int (*)(void* context, std::size_t finished, std::size_t found);

// The first exception in some shared work cancels the rest of that work, and all work that is nested in it.
struct Cancellation {
    Cancellation* outer = nullptr;
    std::atomic<bool> is_cancelled{false};
    std::exception_ptr failure;

    template <class Body> void guard(Body body) {
        try {
            body();
        } catch (...) {
            if (!is_cancelled.exchange(true)) failure = std::current_exception();
        }
    }
};

// In a library that was loaded late, glibc allocates a thread's variables at their first use, and ends the process if
// it cannot.  Throwing an exception uses one of them.  So each thread touches them before memory can run out.
inline void allocate_thread_variables(unsigned number) {
    *static_cast<volatile unsigned*>(&thread_number) = number;
    [[maybe_unused]] const volatile int pending = std::uncaught_exceptions();
}

class ThreadPool;

class Job {
  public:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds kPollInterval{25};
    // A small question is answered before other threads would have started.
    static constexpr std::chrono::microseconds kTimeAlone{500};

    explicit Job(int threads = 1, Poll poll = nullptr, void* context = nullptr)
        : poll_(poll), context_(context), threads_(std::max(threads, 1)) {
        allocate_thread_variables(0);
    }

    int thread() const { return thread_; }
    int threads() const { return threads_; }
    bool is_alone() const { return !work_; }  // no other thread of the call is at work
    void use_one_thread() { threads_ = 1; }

    void tick(unsigned steps = 1) {
        if ((ticks_ += steps) >= 512) ticks_ = 0, check();
    }

    // Throw Interrupted if the work of this thread is no longer wanted.
    __attribute__((noinline)) void check() {
        DEODHAR_ASSERT(thread_number == unsigned(thread_));
        if (thread_ == 0) {
            const Clock::time_point now = Clock::now();
            if (work_ && call_->start_threads && now - call_->begun > kTimeAlone) std::exchange(call_->start_threads, nullptr)();
            if (now - polled_ >= kPollInterval) poll();
        }
        if (call_->is_interrupted.load(std::memory_order_relaxed)) throw Interrupted();
        for (const Cancellation* work = work_; work; work = work->outer)
            if (work->is_cancelled.load(std::memory_order_relaxed)) throw Interrupted();
    }

    // A recursion whose depth grows with the input calls this at each level, and runs inside `with_large_stack`.
    void check_stack() const {
        DEODHAR_ASSERT(stack_limit_);
        if (stack_position() < stack_limit_) throw StackExhausted();
    }

    Scratch scratch;

  private:
    friend class Progress;
    friend class SharedWork;
    friend class ThreadPool;

    // What the threads of one call have in common.
    struct Call {
        std::atomic<std::size_t> finished{0}, found{0};
        std::atomic<bool> has_progress{false}, is_interrupted{false};
        const Clock::time_point begun = Clock::now();
        std::function<void()> start_threads;
        std::shared_ptr<ThreadPool> pool;
    };

    Job(Call* call, int thread, int threads) : call_(call), thread_(thread), threads_(threads) {}

    static std::uintptr_t stack_position() { return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)); }

    void poll() {
        if (poll_ && !call_->is_interrupted && poll_(context_, call_->finished, call_->found)) call_->is_interrupted = true;
        polled_ = Clock::now();
    }

    Call own_call_, *call_ = &own_call_;
    Clock::time_point polled_ = own_call_.begun;
    Poll poll_ = nullptr;
    void* context_ = nullptr;
    ThreadPool* pool_ = nullptr;
    Cancellation* work_ = nullptr;  // the innermost shared work that this thread is in
    std::uintptr_t stack_limit_ = 0;
    int thread_ = 0, threads_ = 1;
    unsigned ticks_ = 0;
    bool is_idle_ = false;
};

// Counts finished work, from any thread.  The poll hears of the outermost Progress of a call, and not of those inside.
class Progress {
  public:
    explicit Progress(Job& job, std::size_t total = 0) : call_(job.call_->has_progress.exchange(true) ? nullptr : job.call_) {
        if (call_) call_->finished = 0, call_->found = total;
    }
    Progress(const Progress&) = delete;
    ~Progress() {
        if (call_) call_->has_progress = false;
    }

    void expect(std::size_t more) {
        if (call_) call_->found.fetch_add(more, std::memory_order_relaxed);
    }
    void advance(std::size_t steps = 1) {
        if (call_) call_->finished.fetch_add(steps, std::memory_order_relaxed);
    }

  private:
    Job::Call* const call_;
};

}  // namespace deodhar
