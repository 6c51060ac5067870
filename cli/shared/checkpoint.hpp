#pragma once

#include <string>
#include <vector>

#include "osp/model/plan.hpp"

namespace eblow::cli {

// OUTPUT.checkpoint.json: the best plan so far, which outlives a run that crashes.
class Checkpoint {
 public:
  // Throws InputError if saving would overwrite one of `others`. It may be the start plan.
  Checkpoint(const std::string& output, const std::string& start,
             const std::vector<std::string>& others);

  // A failure is only a warning: the search goes on.
  void save(const osp::Plan& plan);

  // Call it once the plan is written.
  void remove() const;

 private:
  std::string path_;
  bool is_ours_ = false;  // this run wrote it, or went on from it
  bool has_warned_ = false;
};

}  // namespace eblow::cli
