#include "osp/model/thread_limit.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>

#include <array>
#include <cstddef>
#include <new>

namespace eblow::osp {

void limit_threads_of_process(int threads) {
  if (threads == 0 || threads >= tbb::info::default_concurrency()) return;
  // Never destroyed: lifting the limit would start threads for work that is long done.
  alignas(tbb::global_control) static std::array<std::byte, sizeof(tbb::global_control)> place;
  new (place.data()) tbb::global_control(tbb::global_control::max_allowed_parallelism, threads);
}

}  // namespace eblow::osp
