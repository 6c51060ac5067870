#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/job/match/cover_problem.hpp"

namespace eblow::osp::layout {

// The cover's LP, softened by entropy and solved by iterative scaling (Darroch and Ratcliff, 1972).
// Each element has a price, and a match has the share 2^((its elements' prices - its charge) / T).
// A step raises the price of what is covered less than once. So a match that leaves an awkward rest
// loses to those that fit together, which no greedy order can see.
class SoftCover {
 public:
  // Keeps a reference to the problem.
  explicit SoftCover(const CoverProblem& problem);

  // With one charge for each pattern. `progress` runs from 0 to 1, and cools the temperature T.
  // An infinite charge bans a pattern for good.
  void step(std::span<const float> charges, double progress);

  // Forgets the prices, which other charges have set.
  void restart() { elements_.clear(); }

  // Of each match, after the last step.
  const std::vector<float>& shares() const { return shares_; }

 private:
  struct Element {
    float price = 0;
    float last_rise = 0;
    float cover = 0;
    float covering_worth = 0;  // the worth of what covers it, weighted by the shares
  };

  void start_prices(std::span<const float> charges);

  const CoverProblem& problem_;
  std::vector<Element> elements_;
  std::vector<std::uint32_t> live_;  // the matches of patterns that were never banned
  std::vector<float> shares_;
};

}  // namespace eblow::osp::layout
