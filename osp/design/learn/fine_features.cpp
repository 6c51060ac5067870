#include "osp/design/learn/fine_features.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <array>

#include "osp/design/learn/curved_patterns.hpp"
#include "osp/design/learn/stencil_rules.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {
namespace {

constexpr std::array kFineRules{StencilRule::min_opening, StencilRule::min_bridge};

// Of one clip.
struct FineShots {
  double all = 0;
  std::array<double, kFineRules.size()> at_breaches{};
  std::array<Point, kFineRules.size()> places{};
};

// Only the surroundings of shaped shots are looked at, which are a small part of most layers.
std::vector<Breach> breaches_near(const Rects& shaped, const Clip& clip, const GridWriter& writer) {
  const RectGrid grid(shaped);
  const Coord distance = 2 * std::max(writer.min_opening, writer.min_bridge);
  Rects near;
  for (const Rect& bar : clip.figures.bars) {
    if (!grid.for_each_touching(widened(bar, distance), [](std::size_t) { return false; }))
      near.push_back(bar);
  }
  std::vector<Breach> breaches = narrow_places(near, writer);
  // An edge that is there only for want of the bar beyond it lies too far from any shaped shot.
  std::erase_if(breaches, [&](const Breach& breach) { return !clip.counts(breach.where.low); });
  return breaches;
}

FineShots count_fine_shots(const Clip& clip, const Cover& cover, const GridWriter& writer) {
  FineShots shots;
  const Rects& shaped = cover.shaped.bars;
  RectCutter cutter(writer);
  for (const CharacterShot& shot : cover.character_shots) shots.all += clip.counts(shot.at) ? 1 : 0;
  for (const Rect& bar : shaped)
    shots.all += clip.counts(bar.low) ? static_cast<double>(cutter.shots(bar)) : 0;
  for (const PlacedPiece& placed : cover.shaped.pieces) {
    shots.all += clip.counts(placed.at) ? static_cast<double>(placed.piece->shots.size()) : 0;
  }
  const RectGrid grid(shaped);
  std::vector<std::array<bool, kFineRules.size()>> is_counted(shaped.size());
  for (const Breach& breach : breaches_near(shaped, clip, writer)) {
    const std::size_t rule = breach.rule == kFineRules[0] ? 0 : 1;
    grid.for_each_touching(breach.where, [&](std::size_t bar) {
      if (std::exchange(is_counted[bar][rule], true)) return;
      shots.at_breaches[rule] += static_cast<double>(
          cutter.shots(common_part(shaped[bar], widened(breach.where, writer.max_shot / 2))));
      shots.places[rule] = (breach.where.low + breach.where.high) / 2;
    });
  }
  return shots;
}

std::string place_in_layout(const Clip& clip, Point point) {
  const LayerWork& work = *clip.work;
  const Point at =
      work.tiling.grid.window(clip.kind->tiles.front()).low + clip.origin + point / clip.scale;
  return fmt::format("{}, {} um on layer {} of {}", osp::to_string(work.unit() * at.x),
                     osp::to_string(work.unit() * at.y), to_string(work.view.layer()),
                     work.view.chip().library.file);
}

}  // namespace

std::vector<std::string> warn_of_fine_features(const Sample& sample, const SampleJob& job,
                                               const StencilSpace& space) {
  std::vector<FineShots> clips(sample.clips.size());
  tbb::parallel_for(std::size_t{0}, clips.size(), [&](std::size_t i) {
    clips[i] = count_fine_shots(sample.clips[i], job.covers[i], space.writer());
  });
  std::vector<std::string> warnings;
  for (std::size_t rule = 0; rule < kFineRules.size(); ++rule) {
    double all = std::reduce(sample.periodic_shots.begin(), sample.periodic_shots.end());
    double fine = 0;
    std::size_t worst = 0;
    for (std::size_t i = 0; i < clips.size(); ++i) {
      all += sample.clips[i].count * clips[i].all;
      fine += sample.clips[i].count * clips[i].at_breaches[rule];
      if (clips[i].at_breaches[rule] > clips[worst].at_breaches[rule]) worst = i;
    }
    if (fine == 0) continue;
    const bool is_opening = kFineRules[rule] == StencilRule::min_opening;
    warnings.push_back(fmt::format(
        "the layer has {} narrower than {} ({} um), which no character can hold, so shaped shots "
        "write them: about {:.1f}% of all shots. See {}",
        is_opening ? "features" : "gaps", is_opening ? "min-opening" : "min-bridge",
        osp::to_string(space.unit() *
                       (is_opening ? space.writer().min_opening : space.writer().min_bridge)),
        std::clamp(100 * fine / all, 0.1, 100.0),
        place_in_layout(sample.clips[worst], clips[worst].places[rule])));
  }
  return warnings;
}

}  // namespace eblow::osp::design
