#pragma once

#include <atomic>
#include <stdexcept>

namespace eblow {

// Thrown by work that has nothing to show when it is cut short, such as reading a file.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

// A null flag never interrupts.
inline void throw_if_interrupted(const std::atomic<bool>* interrupt) {
  if (interrupt != nullptr && interrupt->load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace eblow
