#include "osp/rows/pack/packing.hpp"

#include "osp/rows/core/interruption.hpp"
#include "osp/rows/pack/dealing.hpp"
#include "osp/rows/pack/peeling.hpp"
#include "osp/rows/pack/row_annealing.hpp"

namespace eblow::osp::rows {
namespace {

// In items. Annealing alone leaves some of many shorter rows overflowing, so they are peeled.
constexpr int kLongestShortRow = 14;

}  // namespace

StencilRows pack_items(Search& search, const RowFrame& frame, std::span<const Item> items,
                       double steps) {
  abandon_if_interrupted(search.deadline());
  const StencilRows dealt = deal(search.problem(), frame, items);
  abandon_if_interrupted(search.deadline());
  if (std::ssize(items) > std::int64_t{kLongestShortRow} * frame.row_count) {
    return even_out(search, dealt, steps, Wall::soft);
  }
  if (frame.row_count < 2 * kLeastOpenRows) return even_out(search, dealt, steps, Wall::firm);
  return even_out_by_peeling(search, dealt, steps);
}

}  // namespace eblow::osp::rows
