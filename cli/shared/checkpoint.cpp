#include "cli/shared/checkpoint.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "osp/io/plan_file.hpp"

namespace eblow::cli {

Checkpoint::Checkpoint(const std::string& output, const std::string& start,
                       const std::vector<std::string>& others)
    : path_(output + ".checkpoint.json"),
      is_ours_(!start.empty() && would_overwrite(path_, start)) {
  check_distinct(path_, others);
  if (!is_ours_ && ::access(path_.c_str(), F_OK) == 0) {
    warn(
        fmt::format("{0} is left from a run that did not end, and a long run replaces it; to go "
                    "on from it, give --start {0}",
                    path_));
  }
}

void Checkpoint::save(const osp::Plan& plan) {
  try {
    write_output(path_, format_plan(plan));
    is_ours_ = true;
  } catch (const InputError& error) {
    if (!std::exchange(has_warned_, true))
      warn(fmt::format("no checkpoint was saved\n{}", error.what()));
  }
}

void Checkpoint::remove() const {
  if (is_ours_) ::unlink(path_.c_str());
}

}  // namespace eblow::cli
