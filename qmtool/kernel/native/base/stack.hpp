// A guard for recursions that can be as deep as a function has inputs.
//
// The caller may be a thread with a small stack. So such a recursion starts with
//
//     if (stack_is_low()) return on_fresh_stack([&] { return the_same_call(...); });
//
// and its result does not depend on the size of the stack.
#pragma once

#include <functional>
#include <optional>
#include <type_traits>

namespace qm {

// Whether this thread is close to the end of its stack.
bool stack_is_low();

// Runs `work` on a new thread with a large stack, waits for it, and passes on what it throws.
// The caller must not hold Python's lock. Throws Exhausted if no thread can be started.
void run_on_fresh_stack(const std::function<void()>& work);

template <class Work>
auto on_fresh_stack(Work work) {
    if constexpr (std::is_void_v<decltype(work())>) {
        run_on_fresh_stack(work);
    } else {
        std::optional<decltype(work())> result;
        run_on_fresh_stack([&] { result.emplace(work()); });
        return std::move(*result);
    }
}

}  // namespace qm
