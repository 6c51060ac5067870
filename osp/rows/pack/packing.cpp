#include "osp/rows/pack/packing.hpp"

#include "osp/rows/pack/dealing.hpp"
#include "osp/rows/pack/peeling.hpp"
#include "osp/rows/pack/row_annealing.hpp"

namespace eblow::osp::rows {
namespace {

constexpr int kLongestShortRow = 14;

StencilRows pack_once(Search& search, const RowFrame& frame, std::span<const Item> items,
                      double steps) {
  const StencilRows dealt = deal(search.problem(), frame, items);
  if (std::ssize(items) > std::int64_t{kLongestShortRow} * frame.row_count) {
    return even_out(search, dealt, steps, Wall::soft);
  }
  if (frame.row_count < 2 * kLeastOpenRows) return even_out(search, dealt, steps, Wall::firm);

  return even_out_by_peeling(search, dealt, steps);
}

// The rows that overflow, and more than as many of those with most room.
std::vector<StencilRow> rows_to_mend(const StencilRows& rows, Random& random) {
  std::vector<StencilRow> chosen = rows.ids().to_vector();
  random.shuffle(chosen);
  std::ranges::stable_sort(chosen, {}, [&](StencilRow row) { return rows[row].length(); });
  const auto overflowing = std::ranges::partition_point(
      chosen, [&](StencilRow row) { return rows.fits(rows[row].length()); });
  const auto helpers = (chosen.end() - overflowing) + random.between(4, 12);
  chosen.erase(chosen.begin() + std::min(helpers, overflowing - chosen.begin()), overflowing);
  return chosen;
}

// Anneals a few rows at a time, which gathers the room where it is needed.
void mend(Search& search, StencilRows& rows, double steps) {
  constexpr int kMendings = 5;
  Random random = search.random();
  for (int mending = 0; mending < kMendings && !rows.fits() && !search.should_stop(); ++mending) {
    const std::vector<StencilRow> chosen = rows_to_mend(rows, random);
    const StencilRows part = rows.part(chosen);
    if (part.total_length() > part.frame().total_capacity()) return;
    const StencilRows mended = even_out(search, part, steps / kMendings, Wall::firm);
    if (mended.total_overflow() > part.total_overflow()) continue;
    for (const StencilRow row : chosen) rows.assign(row, {});
    for (const StencilRow row : mended.ids()) rows.assign(chosen[index(row)], mended[row].items());
  }
}

}  // namespace

StencilRows pack_items(Search& search, const RowFrame& frame, std::span<const Item> items,
                       double steps) {
  constexpr double kMendingShare = 0.5;
  StencilRows rows = pack_once(search, frame, items, steps);
  mend(search, rows, kMendingShare * steps);
  return rows;
}

}  // namespace eblow::osp::rows
