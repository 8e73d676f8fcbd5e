#include "base/stack.hpp"

#include <cstdint>
#include <exception>

#include "base/meter.hpp"

#ifdef _WIN32
#include <intrin.h>
#include <windows.h>
#else
#include <pthread.h>
#endif

namespace qm {
namespace {

// The margin is room for the calls between two guards, for unwinding, and for a signal's handler.
constexpr std::size_t margin = 64 << 10, fresh_size = 32 << 20;

std::uintptr_t stack_position() {
#ifdef _MSC_VER
    return reinterpret_cast<std::uintptr_t>(_AddressOfReturnAddress());
#else
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#endif
}

// The lowest address of this thread's stack, which grows downwards.
std::uintptr_t stack_end() {
#if defined(_WIN32)
    ULONG_PTR low = 0, high = 0;
    GetCurrentThreadStackLimits(&low, &high);
    return low;
#elif defined(__APPLE__)
    const pthread_t self = pthread_self();
    return reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(self)) - pthread_get_stacksize_np(self);
#else
#ifdef __linux__
    if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
        void* low = nullptr;
        std::size_t size = 0;
        pthread_attr_getstack(&attributes, &low, &size);
        pthread_attr_destroy(&attributes);
        return reinterpret_cast<std::uintptr_t>(low);
    }
#endif
    return stack_position() - 2 * margin;  // The system does not tell, so assume that little is left.
#endif
}

thread_local std::uintptr_t lowest_safe = 0;

struct Job {
    const std::function<void()>& work;
    std::exception_ptr thrown;

    void run() {
        lowest_safe = stack_position() - fresh_size + fresh_size / 8;
        try {
            work();
        } catch (...) {
            thrown = std::current_exception();
        }
    }
};

// Returns false if the thread could not be started. std::thread cannot set the size of a stack.
bool run_in_thread(Job& job) {
#ifdef _WIN32
    const LPTHREAD_START_ROUTINE start = [](void* started) -> DWORD {
        static_cast<Job*>(started)->run();
        return 0;
    };
    const HANDLE thread =
        CreateThread(nullptr, fresh_size, start, &job, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
    if (!thread) return false;
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
    return true;
#else
    const auto start = [](void* started) -> void* {
        static_cast<Job*>(started)->run();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, fresh_size);
    pthread_t thread;
    const bool started = pthread_create(&thread, &attributes, start, &job) == 0;
    pthread_attr_destroy(&attributes);
    if (started) pthread_join(thread, nullptr);
    return started;
#endif
}

}  // namespace

bool stack_is_low() {
    std::uintptr_t lowest = lowest_safe;
    if (!lowest) lowest = lowest_safe = stack_end() + margin;
    return stack_position() < lowest;
}

void run_on_fresh_stack(const std::function<void()>& work) {
    Job job{work, nullptr};
    if (!run_in_thread(job)) throw Exhausted{};
    if (job.thrown) std::rethrow_exception(job.thrown);
}

}  // namespace qm
