#include "osp/design/learn/wire_pitch.hpp"

#include <map>

#include "osp/job/match/bundles.hpp"

namespace eblow::osp::design {
namespace {

// A longer bundle is preferred to one that agrees with the wires' ends a little better.
constexpr double kGoodAgreement = 0.7;
// Of the pairs of wires that begin at one place. With less, the ends lie on no grid.
constexpr double kLeastAgreement = 0.1;

Coord bundle_length(const Sample& sample, Coord Point::*along, Coord reach) {
  std::map<Coord, double> pairs;  // of wires, by how far apart they begin
  double level_pairs = 0;
  for (const Clip& clip : sample.clips) {
    std::map<Coord, double> starts;
    for (const Coord start : wire_starts(clip.figures.bars, along, reach)) ++starts[start];
    for (const auto& [start, count] : starts) {
      level_pairs += count * count;
      for (auto other = starts.lower_bound(start + shortest_bundle(reach));
           other != starts.end() && other->first <= start + reach; ++other) {
        pairs[other->first - start] += count * other->second;
      }
    }
  }
  double most = 0;
  for (const auto& [distance, count] : pairs) most = std::max(most, count);
  Coord length = reach;
  for (const auto& [distance, count] : pairs) {
    if (count >= kGoodAgreement * most && count >= kLeastAgreement * level_pairs) length = distance;
  }
  return length;
}

}  // namespace

Point choose_bundle_lengths(const Sample& sample, Coord reach) {
  return {bundle_length(sample, &Point::x, reach), bundle_length(sample, &Point::y, reach)};
}

}  // namespace eblow::osp::design
