#pragma once

#include <atomic>
#include <functional>
#include <string>

#include "lp/support/input_error.hpp"
#include "lp/support/interrupt.hpp"

namespace eblow::osp {

// The readers throw InputError for a file that they cannot use.
struct ReadOptions {
  std::function<void(const std::string&)> on_warning{};
  // When it is set, reading a large file ends with Interrupted. A small one is read to its end.
  const std::atomic<bool>* interrupt = nullptr;
};

}  // namespace eblow::osp
