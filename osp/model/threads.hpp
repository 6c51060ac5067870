#pragma once

#include <tbb/task_arena.h>

#include "osp/model/thread_limit.hpp"

namespace eblow::osp {

// Runs a job whose parallel parts use at most threads_granted(threads).
template <typename Job>
auto with_threads(int threads, const Job& job) {
  return tbb::task_arena(threads_granted(threads)).execute(job);
}

}  // namespace eblow::osp
