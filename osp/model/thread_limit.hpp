#pragma once

#include <filesystem>
#include <optional>

namespace eblow::osp {

// The threads that a wish for this many gets: no more than the cores that the process may run on.
// A wish for 0 stands for all of those, but for no more than a container's processor quota allows.
int threads_granted(int wished);

// The processor time that the process's control groups allow (versions 1 and 2), in cores and
// rounded up. TBB does not know of it. `root` is the folder that holds proc/ and sys/.
std::optional<int> processor_quota(const std::filesystem::path& root = "/");

// From now on, all parallel work of this process shares at most threads_granted(threads). A program
// calls it once, before that work. A library has only with_threads().
void limit_threads_of_process(int threads);

}  // namespace eblow::osp
