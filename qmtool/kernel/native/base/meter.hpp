// The bounds on one piece of work: steps, memory and the clock.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

namespace qm {

struct Exhausted {};

// Throws if the user has pressed Ctrl-C. Only Python's main thread hears it.
void check_signals();

// A step is about a nanosecond. Steps alone decide a result, unless there is a deadline.
class Meter {
public:
    Meter(std::uint64_t steps, std::uint64_t memory, double seconds)
        : steps_(steps), memory_(memory), seconds_(seconds), late_(seconds <= 0) {}

    // Counts steps, and says whether the work may go on.
    bool afford(std::uint64_t steps) {
        spent_ += steps;
        if (spent_ >= next_poll_) poll();
        return spent_ <= steps_ && !late_;
    }

    void spend(std::uint64_t steps) {
        if (!afford(steps)) throw Exhausted{};
    }

    bool fits(std::uint64_t bytes) const { return bytes <= memory_; }

    void hold(std::uint64_t bytes) const {
        if (!fits(bytes)) throw Exhausted{};
    }

    // A meter for work that has to finish unless the time is up.
    Meter until_deadline() const {
        Meter other = *this;
        other.steps_ = other.memory_ = ~std::uint64_t{0};
        return other;
    }

    std::uint64_t spent() const { return spent_; }
    std::uint64_t memory() const { return memory_; }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::uint64_t poll_interval = 1 << 21;

    void poll() {
        next_poll_ = spent_ + poll_interval;
        late_ = std::chrono::duration<double>(Clock::now() - start_).count() >= seconds_;
        check_signals();
    }

    std::uint64_t steps_, memory_;
    double seconds_;
    bool late_;
    Clock::time_point start_ = Clock::now();
    std::uint64_t spent_ = 0, next_poll_ = poll_interval;
};

}  // namespace qm
