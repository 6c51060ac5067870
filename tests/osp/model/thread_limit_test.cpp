#include "osp/model/thread_limit.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <string>

namespace eblow::osp {
namespace {

// A made-up proc/ and sys/.
class ProcessorQuota : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void put(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name) << text << '\n';
  }

  std::filesystem::path root_ = ::testing::TempDir() + "quota" + std::to_string(::getpid());
};

TEST_F(ProcessorQuota, IsTheLeastOfTheGroupsAboveInVersion2) {
  EXPECT_EQ(processor_quota(root_), std::nullopt);
  put("proc/self/cgroup", "0::/pod/box");
  put("proc/self/mountinfo",
      "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
      "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  put("sys/fs/cgroup/pod/box/cpu.max", "max 100000");
  put("sys/fs/cgroup/other/cpu.max", "100000 100000");
  EXPECT_EQ(processor_quota(root_), std::nullopt);
  put("sys/fs/cgroup/pod/cpu.max", "250000 100000");
  EXPECT_EQ(processor_quota(root_), 3);
  put("sys/fs/cgroup/pod/box/cpu.max", "800000 100000");
  EXPECT_EQ(processor_quota(root_), 3);
  put("sys/fs/cgroup/pod/box/cpu.max", "1000 100000");
  EXPECT_EQ(processor_quota(root_), 1);
}

TEST_F(ProcessorQuota, IsFoundWhereAContainerMountsItsOwnGroupInVersion1) {
  put("proc/self/cgroup", "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/abc\n0::/");
  put("proc/self/mountinfo",
      "40 30 0:30 /elsewhere /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n"
      "41 30 0:31 /docker/abc /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct");
  put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000");
  put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  EXPECT_EQ(processor_quota(root_), std::nullopt);
  put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000");
  EXPECT_EQ(processor_quota(root_), 2);
}

}  // namespace
}  // namespace eblow::osp
