#pragma once

#include <unordered_map>
#include <vector>

#include "osp/design/learn/stencil_space.hpp"
#include "osp/job/match/pattern.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::design {

// Characters that are of use together, such as the windows that one cell is cut into.
struct Proposal {
  std::vector<Figures> parts{};
  double uses = 0;  // a guess, for each of them
  double gain = 0;  // a guess at the shots that they save in all, which only ranks them
};

using Proposals = std::vector<Proposal>;

// The patterns that compete for the stencil. Each is one that a stencil can hold and `expose` can
// find.
class Pool {
 public:
  Pool(const StencilSpace& space, const Poll& poll) : space_(space), poll_(poll) {}

  // One that is on the stencil already. These come before all others.
  void keep(const Pattern& pattern);

  // One that is known to obey the rules.
  void add(const Pattern& pattern, double uses);
  // One that is mended if it does not.
  void add(const Figures& parts, double uses);
  // Takes those of most gain for their area, until they have added `area`. A pattern that breaks a
  // rule is mended.
  void add(Proposals proposals, double area);

  const std::vector<Pattern>& patterns() const { return patterns_; }
  std::size_t kept() const { return kept_; }
  const std::vector<double>& uses() const { return uses_; }

 private:
  const StencilSpace& space_;
  const Poll& poll_;
  std::vector<Pattern> patterns_;
  std::vector<double> uses_;
  std::unordered_map<Pattern, std::size_t, Pattern::Hash> numbers_;
  std::size_t kept_ = 0;
  double area_ = 0;
};

}  // namespace eblow::osp::design
