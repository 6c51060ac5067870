#pragma once

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace eblow::osp {

// Runs a job whose parallel parts use at most this many threads; 0 stands for all cores.
template <typename Job>
auto with_threads(int threads, const Job& job) {
  const int cores = tbb::info::default_concurrency();
  return tbb::task_arena(threads == 0 ? cores : std::min(threads, cores)).execute(job);
}

}  // namespace eblow::osp
