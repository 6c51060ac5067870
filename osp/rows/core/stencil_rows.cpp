#include "osp/rows/core/stencil_rows.hpp"

namespace eblow::osp::rows {

StencilRows::StencilRows(const Problem& problem, const RowFrame& frame)
    : problem_(&problem),
      frame_(frame),
      rows_(frame_.row_count),
      seats_(problem.size()),
      region_shots_(problem.vsb_shots()) {}

StencilRows::StencilRows(const Problem& problem, const RowFrame& frame, Arrangement arrangement)
    : StencilRows(problem, frame) {
  const auto line = [&](const Placed& placed) { return placed.y / frame_.pitch; };
  std::ranges::sort(arrangement, {},
                    [&](const Placed& placed) { return std::pair(line(placed), placed.x); });
  // Empty lines are closed up, since a tall stencil has more lines than the frame has rows.
  int row = -1;
  for (std::size_t i = 0; i < arrangement.size(); ++i) {
    if (i == 0 || line(arrangement[i]) != line(arrangement[i - 1])) ++row;
    insert(StencilRow{row}, rows_[StencilRow{row}].size(), arrangement[i].item);
  }
}

std::vector<std::vector<StencilRow>> StencilRows::blocks(std::size_t size) const {
  std::vector<std::vector<StencilRow>> blocks;
  for (const StencilRow row : ids()) {
    if (index(row) % size == 0) blocks.emplace_back();
    blocks.back().push_back(row);
  }
  return blocks;
}

std::vector<Item> StencilRows::placed_items() const {
  std::vector<Item> items;
  for (const RowPacking& row : rows_)
    items.insert(items.end(), row.items().begin(), row.items().end());
  return items;
}

double StencilRows::total_length() const {
  double total = 0;
  for (const RowPacking& row : rows_) total += row.length().to_double();
  return total;
}

Length StencilRows::total_overflow() const {
  Length total;
  for (const RowPacking& row : rows_) total += std::max(Length{}, row.length() - frame_.capacity);
  return total;
}

StencilRows StencilRows::part(std::span<const StencilRow> chosen) const {
  RowFrame smaller = frame_;
  smaller.row_count = static_cast<int>(chosen.size());
  StencilRows rows(*problem_, smaller);
  for (const StencilRow row : rows.ids()) rows.assign(row, rows_[chosen[index(row)]].items());
  return rows;
}

Arrangement StencilRows::arrangement() const {
  assert(fits());
  Arrangement placed;
  for (const StencilRow id : ids()) {
    const RowPacking& row = rows_[id];
    for (int position = 0; position < row.size(); ++position) {
      placed.push_back(
          {row.items()[position], row.joint(position).start, frame_.pitch * index(id)});
    }
  }
  return placed;
}

void StencilRows::replace(StencilRow row, Stretch stretch, std::span<const Item> items) {
  const std::span<const Item> leaving = rows_[row].items(stretch);
  add_savings(leaving, -1);
  for (const Item item : leaving) seats_[item] = {};
  add_savings(items, 1);
  splice(row, stretch, items);
}

void StencilRows::exchange(StencilRow a, Stretch from_a, StencilRow b, Stretch from_b) {
  const std::span<const Item> leaving = rows_[a].items(from_a);
  in_transit_.assign(leaving.begin(), leaving.end());
  splice(a, from_a, rows_[b].items(from_b));
  splice(b, from_b, in_transit_);
}

void StencilRows::splice(StencilRow row, Stretch stretch, std::span<const Item> items) {
  RowPacking& packing = rows_[row];
  if (!fits(packing.length())) --overflowing_rows_;
  packing.replace(*problem_, stretch, items);
  if (!fits(packing.length())) ++overflowing_rows_;
  for (int position = stretch.first; position < packing.size(); ++position) {
    seats_[packing.items()[position]] = {row, position};
  }
}

void StencilRows::add_savings(std::span<const Item> items, int sign) {
  for (const Item item : items) {
    const std::span<const Shots> saved = problem_->savings(item);
    for (std::size_t region = 0; region < saved.size(); ++region) {
      region_shots_[region] -= saved[region] * sign;
    }
  }
}

}  // namespace eblow::osp::rows
