#pragma once

#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// A copy of a search for another thread to drive. It has its own random streams and tells nobody of
// its progress, so what it finds does not depend on when it runs.
class SideSearch {
 public:
  SideSearch(Search& main, int replicas);
  SideSearch(const SideSearch&) = delete;

  Search& search() { return search_; }
  // Hands over the plan and the bound.
  void report_to(Search& main) const;

 private:
  Options options_;
  Search search_;
};

}  // namespace eblow::osp::rows
