#include "osp/design/learn/proposals.hpp"

#include "osp/design/learn/mending.hpp"

namespace eblow::osp::design {
namespace {

// Rectangle characters are chosen apart, since they need no matching.
bool is_worth_a_character(const Pattern& pattern) {
  return !pattern.is_rectangle() && pattern.plain_shots > 1;
}

}  // namespace

void Pool::keep(const Pattern& pattern) {
  if (is_worth_a_character(pattern)) add(pattern, 1);
  kept_ = patterns_.size();
}

void Pool::add(const Pattern& pattern, double uses) {
  const auto [known, is_new] = numbers_.try_emplace(pattern, patterns_.size());
  if (is_new) {
    patterns_.push_back(pattern);
    uses_.push_back(uses);
    area_ += space_.area(pattern.size);
  } else {
    uses_[known->second] = std::max(uses_[known->second], uses);
  }
}

void Pool::add(const Figures& parts, double uses) {
  const Rect box = parts.bounds();
  if (box.is_empty() || !space_.fits(box.high - box.low)) return;
  const Pattern pattern = make_pattern(parts, space_.writer().max_shot);
  if (!is_worth_a_character(pattern)) return;
  if (numbers_.contains(pattern)) return add(pattern, uses);
  for (const Pattern& part : makeable_patterns(pattern, space_.writer())) {
    if (is_worth_a_character(part)) add(part, uses);
  }
}

void Pool::add(Proposals proposals, double area) {
  const Coord reach = space_.writer().reach;
  std::erase_if(proposals, [](const Proposal& proposal) { return proposal.parts.empty(); });
  for (Proposal& proposal : proposals) {
    double taken = 0;
    for (const Figures& part : proposal.parts) {
      const Rect box = part.bounds();
      taken += space_.area({std::min(box.width(), reach), std::min(box.height(), reach)});
    }
    proposal.gain /= taken;
  }
  std::ranges::stable_sort(proposals, std::greater(), &Proposal::gain);
  const double enough = area_ + area;
  for (const Proposal& proposal : proposals) {
    if (area_ >= enough) break;
    poll_();
    for (const Figures& part : proposal.parts) add(part, proposal.uses);
  }
}

}  // namespace eblow::osp::design
