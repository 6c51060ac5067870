#include "osp/model/thread_limit.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>

#include <tuple>

namespace eblow::osp {

void limit_threads_of_process(int threads) {
  if (threads == 0 || threads >= tbb::info::default_concurrency()) return;
  // Never destroyed: lifting the limit would start threads for work that is long done.
  static const auto* const limit =
      new tbb::global_control(tbb::global_control::max_allowed_parallelism, threads);
  std::ignore = limit;
}

}  // namespace eblow::osp
