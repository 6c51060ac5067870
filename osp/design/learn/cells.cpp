#include "osp/design/learn/cells.hpp"

#include "osp/design/learn/sample.hpp"
#include "osp/job/drawing.hpp"

namespace eblow::osp::design {
namespace {

constexpr Coord kLargestCell = 8;  // in reaches
constexpr double kHeaviestCell = 4000;
constexpr double kWeightOfAllCells = 200'000;

// Rails and the like are shared with the neighbours, and are better written as wires.
void drop_through_wires(Field& field, Coord reach) {
  const Rect box = field.bounds();
  Rects own = field.bars;
  std::erase_if(own, [&](const Rect& bar) {
    const bool is_on_border = bar.width() >= bar.height()
                                  ? bar.low.y == box.low.y || bar.high.y == box.high.y
                                  : bar.low.x == box.low.x || bar.high.x == box.high.x;
    const bool runs_through = bar.width() == box.width() || bar.height() == box.height();
    return runs_through && is_on_border && std::max(bar.width(), bar.height()) > reach / 4;
  });
  if (own.size() + field.pieces.size() > 1) field.bars = std::move(own);
}

}  // namespace

Proposals propose_cells(const std::vector<LayerWork>& layers, const Housing& housing,
                        const Poll& poll) {
  Proposals proposals;
  for (const LayerWork& work : layers) {
    std::vector<Scene::Usage> usages = work.scene.usages();
    std::erase_if(usages, [&](const Scene::Usage& usage) {
      return usage.count < 2 || usage.weight > kHeaviestCell ||
             std::max(usage.extent.width(), usage.extent.height()) >
                 kLargestCell * work.optics.reach;
    });
    std::ranges::stable_sort(usages, std::greater(),
                             [](const Scene::Usage& usage) { return usage.count * usage.weight; });
    double weight = 0;
    for (const Scene::Usage& usage : usages) {
      if ((weight += usage.weight) > kWeightOfAllCells) break;
      poll();
      const Drawing drawing(work.scene, work.scene.gather(usage.cell, usage.pose), work.optics,
                            [](const Rect&) { return true; });
      Field field = drawing.field_in(usage.extent);
      drop_through_wires(field, work.optics.reach);
      field = refined(field, work.unit() / housing.unit(), housing.optics());
      Proposal proposal{cut_into_windows(field, housing.optics().reach), usage.count};
      if (proposal.parts.empty()) continue;
      const std::int64_t plain = make_glyph(field, housing.optics().max_shot).plain_shots;
      proposal.gain = usage.count * static_cast<double>(plain - std::ssize(proposal.parts));
      proposals.push_back(std::move(proposal));
    }
  }
  return proposals;
}

}  // namespace eblow::osp::design
