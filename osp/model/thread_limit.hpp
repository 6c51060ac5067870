#pragma once

namespace eblow::osp {

// From now on, all parallel work of this process shares at most this many threads; 0 stands for all
// cores. A program calls it once, before that work. A library has only with_threads().
void limit_threads_of_process(int threads);

}  // namespace eblow::osp
