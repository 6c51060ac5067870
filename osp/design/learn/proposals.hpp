#pragma once

#include <unordered_map>
#include <vector>

#include "osp/design/learn/stencil_space.hpp"
#include "osp/job/match/pattern.hpp"

namespace eblow::osp::design {

// Characters that are of use together, such as the windows that one cell is cut into.
struct Proposal {
  std::vector<Figures> parts{};
  double uses = 0;  // a guess, for each of them
  double gain = 0;  // a guess at the shots that they save in all, which only ranks them
};

using Proposals = std::vector<Proposal>;

// Cuts a set of figures into few parts that each fit the reach. None if a piece does not.
std::vector<Figures> cut_into_windows(const Figures& figures, Coord reach);

// The patterns that compete for the stencil. Each is one that a stencil can hold and `expose` can
// find.
class Pool {
 public:
  explicit Pool(const StencilSpace& space) : space_(space) {}

  void add(const Pattern& pattern, double uses);
  // Takes those of most gain for their area, until they have added `area`. A pattern that breaks a
  // rule is mended.
  void add(Proposals proposals, double area);

  const std::vector<Pattern>& patterns() const { return patterns_; }
  const std::vector<double>& uses() const { return uses_; }

 private:
  void add(const Figures& parts, double uses);

  const StencilSpace& space_;
  std::vector<Pattern> patterns_;
  std::vector<double> uses_;
  std::unordered_map<Pattern, std::size_t, Pattern::Hash> numbers_;
  double area_ = 0;
};

}  // namespace eblow::osp::design
