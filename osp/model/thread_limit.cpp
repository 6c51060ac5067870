#include "osp/model/thread_limit.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <limits>
#include <new>
#include <sstream>
#include <string>
#include <vector>

namespace eblow::osp {
namespace {

enum class CgroupVersion : std::uint8_t { one, two };

bool lists_cpu(const std::string& controllers) {
  return (',' + controllers + ',').find(",cpu,") != std::string::npos;
}

// The lines of proc/self/cgroup are "number:controllers:group", without controllers in version 2.
std::optional<std::filesystem::path> own_cgroup(const std::filesystem::path& root,
                                                CgroupVersion version) {
  std::ifstream file(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') &&
         std::getline(file, group)) {
    if (version == CgroupVersion::two ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return std::nullopt;
}

// The folders of the process's group and of those above it, as far as they are mounted.
std::vector<std::filesystem::path> cgroup_folders(const std::filesystem::path& root,
                                                  CgroupVersion version) {
  const std::optional<std::filesystem::path> group = own_cgroup(root, version);
  std::vector<std::filesystem::path> folders;
  std::ifstream mounts(root / "proc/self/mountinfo");
  // A line is "id parent device mounted-group mount-point ... - type source options".
  for (std::string line; group && std::getline(mounts, line);) {
    std::istringstream stream(line);
    const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
    if (words.size() < 10) continue;
    const std::string& type = words[words.size() - 3];
    const bool is_wanted = version == CgroupVersion::two
                               ? type == "cgroup2"
                               : type == "cgroup" && lists_cpu(words.back());
    const std::filesystem::path below = group->lexically_relative(words[3]);
    if (!is_wanted || below.empty() || *below.begin() == "..") continue;
    folders.push_back(root / std::filesystem::path(words[4]).relative_path());
    for (const auto& name : below) folders.push_back(folders.back() / name);
  }
  return folders;
}

// Without a quota, version 2 has the word "max" and version 1 has -1.
std::optional<int> cgroup_quota(const std::filesystem::path& folder, CgroupVersion version) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (version == CgroupVersion::two) {
    std::ifstream(folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(
      std::min<std::int64_t>((quota - 1) / period + 1, std::numeric_limits<int>::max()));
}

}  // namespace

std::optional<int> processor_quota(const std::filesystem::path& root) {
  std::optional<int> least;
  for (const CgroupVersion version : {CgroupVersion::one, CgroupVersion::two}) {
    for (const std::filesystem::path& folder : cgroup_folders(root, version)) {
      const std::optional<int> quota = cgroup_quota(folder, version);
      if (quota && (!least || *quota < *least)) least = quota;
    }
  }
  return least;
}

int threads_granted(int wished) {
  const int cores = tbb::info::default_concurrency();
  if (wished > 0) return std::min(wished, cores);
  static const std::optional<int> quota = processor_quota();
  return std::min(quota.value_or(cores), cores);
}

void limit_threads_of_process(int threads) {
  const int granted = threads_granted(threads);
  if (granted == tbb::info::default_concurrency()) return;
  // Never destroyed: lifting the limit would start threads for work that is long done.
  alignas(tbb::global_control) static std::array<std::byte, sizeof(tbb::global_control)> place;
  new (place.data()) tbb::global_control(tbb::global_control::max_allowed_parallelism, granted);
}

}  // namespace eblow::osp
