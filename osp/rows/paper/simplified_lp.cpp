#include "osp/rows/paper/simplified_lp.hpp"

#include "osp/rows/paper/paper_order.hpp"

namespace eblow::osp::rows {
namespace {

// Those offered to an item: more give the LP more freedom, and more columns.
constexpr int kRowsPerItem = 3;

}  // namespace

std::optional<SimplifiedLp> SimplifiedLp::build(const Search& search, const StencilRows& rows,
                                                const HomeRows& homes,
                                                std::span<const Item> candidates) {
  const Problem& problem = rows.problem();
  const RowFrame& frame = rows.frame();
  const double scale = frame.most_per_row / frame.capacity.to_double();
  SimplifiedLp relaxation;
  relaxation.is_fixed_.resize(problem.size());
  lp::Model model;
  model.set_sense(lp::Sense::maximize);
  for (const StencilRow row : rows.ids()) {
    relaxation.room_.push_back(std::max(Length{}, rows.room(row) - homes.overhead[row]));
    model.add_row({-lp::kInfinity, relaxation.room_[row].to_double() * scale});
  }

  const int window_size = std::min(kRowsPerItem, frame.row_count);
  relaxation.window_size_ = window_size;
  for (const Item item : candidates) {
    if (search.should_stop()) return std::nullopt;
    const Box& box = problem.box(item);
    const int first =
        std::clamp(index(homes.row[item]) - window_size / 2, 0, frame.row_count - window_size);
    const lp::Row once = model.add_row({-lp::kInfinity, 1});
    for (int number = first; number < first + window_size; ++number) {
      const StencilRow row{number};
      const Length charge = homes.is_matched[item] && row == homes.row[item]
                                ? symmetric_width(problem, item)
                                : box.width - std::min(box.left, box.right);
      model.add_column(0, {0, 1}, {{lp::Row{number}, charge.to_double() * scale}, {once, 1}});
      relaxation.assignments_.push_back({item, row, charge});
    }
  }
  relaxation.solver_ = lp::Solver(std::move(model));
  return relaxation;
}

void SimplifiedLp::set_profits(const IndexedVector<Item, double>& profits) {
  for (const lp::Col column : assignments_.ids()) {
    const Item item = assignments_[column].item;
    if (!is_fixed_[item]) solver_.set_cost(column, profits[item]);
  }
}

void SimplifiedLp::fix(lp::Col column) {
  const Assignment& pair = assignments_[column];
  is_fixed_[pair.item] = true;
  room_[pair.row] -= pair.charge;
  const int first = index(column) - index(column) % window_size_;
  for (int number = first; number < first + window_size_; ++number) {
    solver_.set_bounds(lp::Col{number}, {0, 0});
  }
  solver_.set_bounds(column, {1, 1});
}

}  // namespace eblow::osp::rows
