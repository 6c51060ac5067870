#include "osp/design/learn/cells.hpp"

#include "osp/design/learn/sample.hpp"
#include "osp/fracture/bars.hpp"
#include "osp/job/drawing.hpp"

namespace eblow::osp::design {
namespace {

constexpr Coord kLargestCell = 8;  // in reaches
constexpr double kHeaviestCell = 4000;
constexpr double kWeightOfAllCells = 200'000;

// Rails along a cell's border are shared with its neighbours, and are better written as wires.
void drop_rails(Field& field, Coord max_shot) {
  const Rect box = field.bounds();
  Rects slabs;
  add_slabs(field.bars, slabs);
  std::erase_if(slabs, [&](const Rect& slab) {
    return slab.width() == box.width() && (slab.low.y == box.low.y || slab.high.y == box.high.y);
  });
  RectCutter cutter(max_shot);
  if (slabs.size() + field.pieces.size() > 1) field.bars = cut_into_bars(slabs, cutter);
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
      drop_rails(field, work.optics.max_shot);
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
