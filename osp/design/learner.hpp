#pragma once

#include <cstdint>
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

// Line i is candidate i, and saves what the stencil would lose without it. The last line is the
// rest.
Table to_table(const Shortlist& shortlist, const StencilSpace& space, Size stencil);

// Learns characters from a sample, a round at a time. It keeps references to its arguments.
class Learner {
 public:
  Learner(const std::vector<LayerWork>& layers, const Sample& sample, const StencilSpace& space,
          const DesignOptions& options);

  // Proposes new patterns from the last job, lets them compete with the old ones, and takes new
  // prices from the planner's LP. If `poll` throws, the shortlist stays as it was.
  void run_round(const Poll& poll);

  // Whether the last few rounds have found nothing better.
  bool has_settled() const { return round_ - best_round_ > kPatientRounds; }
  // Whether the last round changed the cost or the price much, either way. In arrays that goes on
  // for long, since each round's patterns are joined and recut from those of the round before.
  bool is_in_flux() const { return is_in_flux_; }

  // The best of any round.
  const Shortlist& shortlist() const { return best_; }

 private:
  static constexpr int kPatientRounds = 4;

  Pool gather_pool(const std::vector<Point>& rect_characters, const Poll& poll) const;
  Shortlist assess() const;
  void take_prices(const Shortlist& shortlist);
  double cost_of(const Shortlist& shortlist) const;

  const std::vector<LayerWork>& layers_;
  const Sample& sample_;
  const StencilSpace& space_;
  const DesignOptions& options_;
  ShotPrices prices_;
  SampleJob job_;
  std::vector<Candidate> rect_characters_;
  Shortlist last_;
  Shortlist best_;
  bool is_in_flux_ = true;
  int round_ = 0;
  int best_round_ = 0;
};

}  // namespace eblow::osp::design
