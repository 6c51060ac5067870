#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "osp/design/learn/proposals.hpp"
#include "osp/design/learn/sample_job.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::design {

// Somewhat more characters than the stencil holds, for the planner to choose from.
struct Shortlist {
  std::vector<Candidate> candidates{};
  std::vector<double> region_shots{};  // with all of them, as the sample tells

  Coord tallest() const;
};

// Line i is candidate i, with the box that box_of(pattern's size) gives, and saves what the stencil
// would lose without it. The last line is the rest.
Table to_table(const Shortlist& shortlist, Size stencil, const std::function<Box(Point)>& box_of);

// The patterns of a stencil that exists. They compete like any others, unless they are kept: then
// they take no room, are never withdrawn, and are in no shortlist.
struct StartPatterns {
  std::vector<Pattern> patterns{};
  bool are_kept = false;
};

// Learns characters from a sample, a round at a time. It keeps references to its arguments.
class Learner {
 public:
  Learner(const std::vector<LayerWork>& layers, const Sample& sample, const StencilSpace& space,
          const StartPatterns& start, std::uint64_t seed);

  // Proposes new patterns from the last job, lets them compete with the old ones, and takes new
  // prices from the planner's LP. If `poll` throws, the shortlist stays as it was. The
  // stencil may be larger than that of the round before.
  void run_round(const StencilSpace& space, const Poll& poll);

  // Whether the last few rounds have found nothing better.
  bool has_settled() const { return round_ - best_round_ > kPatientRounds; }
  // Whether the last round gained much, or raised the price steeply. In arrays that goes on
  // for long, since each round's patterns are joined and recut from those of the round before.
  bool is_in_flux() const { return is_in_flux_; }

  // The best of any round.
  const Shortlist& shortlist() const { return best_; }

  std::vector<std::string> fine_feature_warnings() const;

 private:
  static constexpr int kPatientRounds = 4;  // the cost swings by a percent from round to round

  Pool gather_pool(const Poll& poll) const;
  void choose_rectangles();
  Shortlist assess() const;
  void take_prices(const Shortlist& shortlist);
  double cost_of(const Shortlist& shortlist) const;

  const std::vector<LayerWork>& layers_;
  const Sample& sample_;
  const StencilSpace* space_;
  const StartPatterns& start_;
  std::uint64_t seed_;
  Point bundle_lengths_;
  ShotPrices prices_;
  SampleJob job_;
  std::vector<Candidate> rect_characters_;
  std::vector<Point> rect_sizes_;  // of those, and of the kept ones
  Shortlist best_;
  double last_gain_ = 0;  // as a share of the shots
  bool is_in_flux_ = true;
  int round_ = 0;
  int best_round_ = 0;
};

}  // namespace eblow::osp::design
