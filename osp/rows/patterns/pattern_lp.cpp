#include "osp/rows/patterns/pattern_lp.hpp"

#include <algorithm>

#include "osp/search/region_model.hpp"

namespace eblow::osp::rows {
namespace {

lp::Model model_without_patterns(const Problem& problem, const RowFrame& frame,
                                 const Shapes& shapes) {
  lp::Model model = region_model(problem);
  for (const Shape& shape : shapes) {
    std::vector<lp::Term> terms;
    terms.reserve(shape.items.size());
    for (const Item item : shape.items) terms.push_back({lp::Col{index(item)}, -1});
    model.add_row({0, lp::kInfinity}, terms);
  }
  model.add_row({-lp::kInfinity, static_cast<double>(frame.row_count)});
  return model;
}

}  // namespace

double Multipliers::gain(const RowPattern& pattern) const {
  double worth = 0;
  for (const ShapeId shape : pattern) worth += shapes[shape];
  return worth - row;
}

PatternLp::PatternLp(const Problem& problem, const RowFrame& frame, const Shapes& shapes)
    : region_count_(static_cast<int>(problem.region_count())),
      shape_count_(static_cast<int>(shapes.size())),
      item_count_(problem.size()),
      solver_(model_without_patterns(problem, frame, shapes)) {}

PatternLp::PatternLp(const PatternLp& other)
    : region_count_(other.region_count_),
      shape_count_(other.shape_count_),
      item_count_(other.item_count_),
      solver_(other.solver_.model()),
      solution_(other.solution_),
      patterns_(other.patterns_),
      known_(other.known_) {
  solver_.set_basis(other.solver_.basis());
}

bool PatternLp::add(const RowPattern& pattern) {
  RowPattern sorted = pattern;
  std::ranges::sort(sorted);
  if (pattern.empty() || !known_.insert(std::move(sorted)).second) return false;
  std::vector<lp::Entry> entries{{stencil_row(), 1}};
  for (const ShapeId shape : pattern) entries.push_back({shape_row(shape), 1});
  solver_.add_column(0, {0, lp::kInfinity}, entries);
  patterns_.push_back(pattern);
  return true;
}

int PatternLp::fixed_rows(std::size_t number) const {
  return static_cast<int>(solver_.model().bounds(column(number)).lower);
}

double PatternLp::open_share(std::size_t number) const {
  const bool is_newer = column(number) >= static_cast<lp::Col>(solution_.values.size());
  return is_newer ? 0 : solution_.values[column(number)] - fixed_rows(number);
}

bool PatternLp::is_open(std::size_t number) const {
  return solver_.model().bounds(column(number)).upper > fixed_rows(number);
}

void PatternLp::fix_one_more(std::size_t number) {
  solver_.set_bounds(column(number), {fixed_rows(number) + 1.0, lp::kInfinity});
}

void PatternLp::close(std::size_t number) {
  const double rows = fixed_rows(number);
  solver_.set_bounds(column(number), {rows, rows});
}

Multipliers PatternLp::duals() const {
  Multipliers duals{.row = std::max(0.0, -solution_.duals[stencil_row()])};
  for (const lp::Row region : IdRange<lp::Row>(region_count_)) {
    duals.regions.push_back(std::max(0.0, solution_.duals[region]));
  }
  for (const ShapeId shape : IdRange<ShapeId>(shape_count_)) {
    duals.shapes.push_back(std::max(0.0, solution_.duals[shape_row(shape)]));
  }
  return duals;
}

}  // namespace eblow::osp::rows
