#include "osp/rows/paper/simplified_lp.hpp"

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/paper_order.hpp"

namespace eblow::osp::rows {
namespace {

constexpr int kRowsPerItem = 5;
constexpr double kZero = 1e-7;

double room_in(const StencilRows& rows, StencilRow row) {
  return (rows.frame().capacity - rows[row].length()).to_double();
}

// The open items that would fill the rows if profit per length alone decided.
IndexedVector<Item, bool> likely_choice(const StencilRows& rows,
                                        const IndexedVector<Item, double>& profits) {
  double room = 0;
  for (const StencilRow row : rows.ids()) room += room_in(rows, row);
  IndexedVector<Item, bool> likely(profits.size());
  for (const Item item : rank_by_density(rows.problem(), profits)) {
    if (rows.holds(item) || room <= 0) continue;
    likely[item] = true;
    room -= symmetric_width(rows.problem(), item).to_double();
  }
  return likely;
}

}  // namespace

Length symmetric_width(const Problem& problem, Item item) {
  return problem.box(item).width - symmetric_blank(problem.box(item), problem.grain());
}

SimplifiedLp::SimplifiedLp(const StencilRows& rows, const IndexedVector<Item, double>& profits)
    : length_scale_(rows.frame().most_per_row / rows.frame().capacity.to_double()),
      windows_(profits.size()),
      expected_blank_(rows.frame().row_count),
      solver_(build_model(rows, profits)) {}

lp::Model SimplifiedLp::build_model(const StencilRows& rows,
                                    const IndexedVector<Item, double>& profits) {
  const Problem& problem = rows.problem();
  const int row_count = rows.frame().row_count;
  const int window_size = std::min(kRowsPerItem, row_count);
  lp::Model model;
  model.set_sense(lp::Sense::maximize);
  for (int row = 0; row < row_count; ++row) capacity_rows_.push_back(model.add_row({}));

  // Dealing the likely choice by falling blank gives each item its home row.
  const IndexedVector<Item, bool> likely = likely_choice(rows, profits);
  StencilRow home{0};
  double room = room_in(rows, home);
  for (const Item item : by_falling_blank(problem, problem.items().to_vector())) {
    if (rows.holds(item)) continue;
    while (room <= 0 && index(home) + 1 < row_count) {
      home = StencilRow{index(home) + 1};
      room += room_in(rows, home);
    }
    const Length width = symmetric_width(problem, item);
    if (likely[item]) room -= width.to_double();
    expected_blank_[home] = std::max(expected_blank_[home], problem.box(item).width - width);

    const int first = std::clamp(index(home) - window_size / 2, 0, row_count - window_size);
    windows_[item] = {StencilRow{first}, static_cast<lp::Col>(columns_.size())};
    const lp::Row once = model.add_row({-lp::kInfinity, 1});
    for (int number = first; number < first + window_size; ++number) {
      const StencilRow row{number};
      model.add_column(0, {0, 1},
                       {{capacity_rows_[row], width.to_double() * length_scale_}, {once, 1}});
      columns_.push_back({item, row});
    }
  }
  return model;
}

void SimplifiedLp::update(const StencilRows& rows, const IndexedVector<Item, double>& profits) {
  for (const StencilRow row : rows.ids()) {
    // A row that holds an item has paid for its largest blank already.
    const double blank = rows[row].size() == 0 ? expected_blank_[row].to_double() : 0;
    solver_.set_bounds(capacity_rows_[row],
                       {-lp::kInfinity, (room_in(rows, row) - blank) * length_scale_});
  }
  for (const lp::Col column : columns_.ids()) {
    const Assignment& pair = columns_[column];
    const Box& box = rows.problem().box(pair.item);
    const bool too_long = room_in(rows, pair.row) < (box.width - box.left - box.right).to_double();
    if (rows.holds(pair.item) || too_long) {
      solver_.set_bounds(column, {0, 0});
    } else {
      solver_.set_cost(column, profits[pair.item]);
    }
  }
}

void SimplifiedLp::forbid(Item item, StencilRow row) {
  const Window& window = windows_[item];
  solver_.set_bounds(lp::Col{index(window.first_column) + index(row) - index(window.first_row)},
                     {0, 0});
}

std::vector<Assignment> SimplifiedLp::assignments(const lp::Solution& solution) const {
  std::vector<Assignment> positive;
  for (const lp::Col column : columns_.ids()) {
    if (solution.values[column] <= kZero) continue;
    positive.push_back(columns_[column]);
    positive.back().value = solution.values[column];
  }
  return positive;
}

}  // namespace eblow::osp::rows
