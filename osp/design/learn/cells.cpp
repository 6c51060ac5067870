#include "osp/design/learn/cells.hpp"

#include "osp/design/learn/sample.hpp"
#include "osp/design/learn/window_cutting.hpp"
#include "osp/fracture/bars.hpp"
#include "osp/job/drawing.hpp"

namespace eblow::osp::design {
namespace {

// A larger or heavier cell would fill the pool with its windows alone.
constexpr Coord kLargestCell = 8;  // in reaches
constexpr double kHeaviestCell = 4000;
// Bounds the time for merging and cutting cells. Those left out make up the least of the layer.
constexpr double kWeightOfAllCells = 200'000;

// Rails along a cell's border are shared with its neighbours, and are better written as wires.
void drop_rails(Figures& figures, Coord max_shot) {
  const Rect box = figures.bounds();
  Rects slabs;
  add_slabs(figures.bars, slabs);
  std::erase_if(slabs, [&](const Rect& slab) {
    return slab.width() == box.width() && (slab.low.y == box.low.y || slab.high.y == box.high.y);
  });
  RectCutter cutter(max_shot);
  if (slabs.size() + figures.pieces.size() > 1) figures.bars = cut_into_bars(slabs, cutter);
}

}  // namespace

Proposals propose_cells(const std::vector<LayerWork>& layers, const StencilSpace& space,
                        const Poll& poll) {
  Proposals proposals;
  for (const LayerWork& work : layers) {
    std::vector<LayerView::Usage> usages = work.view.usages();
    std::erase_if(usages, [&](const LayerView::Usage& usage) {
      return usage.count < 2 || usage.weight > kHeaviestCell ||
             std::max(usage.extent.width(), usage.extent.height()) >
                 kLargestCell * work.writer.reach;
    });
    std::ranges::stable_sort(usages, std::greater(), [](const LayerView::Usage& usage) {
      return usage.count * usage.weight;
    });
    double weight = 0;
    for (const LayerView::Usage& usage : usages) {
      if ((weight += usage.weight) > kWeightOfAllCells) break;
      poll();
      const Drawing drawing(work.view, work.view.gather(usage.cell, usage.pose), work.writer,
                            [](const Rect&) { return true; });
      Figures figures = drawing.figures_in(usage.extent);
      drop_rails(figures, work.writer.max_shot);
      figures = refined(figures, work.unit() / space.unit(), space.writer());
      Proposal proposal{cut_into_windows(figures, space.writer()), usage.count};
      if (proposal.parts.empty()) continue;
      const std::int64_t plain = make_pattern(figures, space.writer().max_shot).plain_shots;
      proposal.gain = usage.count * static_cast<double>(plain - std::ssize(proposal.parts));
      proposals.push_back(std::move(proposal));
    }
  }
  return proposals;
}

}  // namespace eblow::osp::design
