#pragma once

#include <cstddef>

#include "osp/search/budget.hpp"

namespace eblow::osp::rows {

// The work of a search's successive passes, in units of about a microsecond of each replica.
// It doubles, since one long anneal beats several short ones, and an early stop still has a good
// plan. Under a time limit there is no last pass, and each is cut to what the time left allows.
class Passes {
 public:
  Passes(const Deadline& deadline, std::size_t item_count);

  double work() const { return work_; }
  bool is_over() const { return !deadline_.remaining() && count_ == kCount; }
  // Whether the plan may be about as good as it gets.
  bool may_be_last() const { return deadline_.remaining() ? count_ >= 2 : count_ + 1 == kCount; }
  void advance();

 private:
  // Without a time limit. Each doubles the work, so more start with a quicker, rougher one.
  static constexpr int kCount = 5;

  Deadline deadline_;
  double began_;
  double work_;
  int count_ = 0;
};

}  // namespace eblow::osp::rows
