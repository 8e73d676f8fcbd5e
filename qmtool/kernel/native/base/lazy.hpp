// A value that is built when it is first asked for, and only once, whichever threads ask.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

namespace qm {

template <class Value>
class Lazy {
public:
    // `build` returns a shared pointer to the value. If it throws, the next call tries again.
    template <class Build>
    const Value& get(Build build) const {
        if (!state_->ready.load(std::memory_order_acquire)) {
            const std::lock_guard held(state_->mutex);
            if (!state_->value) state_->value = build();
            state_->ready.store(true, std::memory_order_release);
        }
        return *state_->value;
    }

private:
    struct State {
        std::atomic<bool> ready = false;
        std::mutex mutex;
        std::shared_ptr<const Value> value;
    };

    std::shared_ptr<State> state_ = std::make_shared<State>();
};

}  // namespace qm
