#include "lp/presolve/folding.hpp"

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace eblow::lp {
namespace {

// A smaller gain would not pay for the way back to a vertex.
constexpr std::size_t kLeastShrinkage = 3;
// Along a chain, classes split one at a time, which would take quadratic time.
constexpr int kMostRounds = 20;

// A hash of all that is known about a line. A collision costs only time, as the simplex method
// goes on from the unfolded point on the original program.
using Colour = std::uint64_t;

Colour blend(Colour colour, double figure) {
  const Colour mixed = (std::rotl(colour, 23) ^ std::bit_cast<Colour>(figure)) * 0x9e3779b97f4a7c15;
  return (mixed ^ (mixed >> 32)) * 0xbf58476d1ce4e5b9 + 1;
}

Colour colour_of(Bounds bounds) { return blend(blend(1, bounds.lower), bounds.upper); }

// Numbers the colours in the order that they come up. Returns how many there are, or 0 if too many.
template <typename Id>
std::size_t classify(const IndexedVector<Id, Colour>& colours, IndexedVector<Id, Id>& classes) {
  const std::size_t most = colours.size() / kLeastShrinkage;
  std::vector<Id> first_of_colour(std::bit_ceil(2 * most + 2), Id{-1});
  const std::size_t mask = first_of_colour.size() - 1;
  std::size_t count = 0;
  classes.clear();
  for (const Id id : colours.ids()) {
    std::size_t place = (colours[id] >> 32) & mask;
    while (index(first_of_colour[place]) >= 0 && colours[first_of_colour[place]] != colours[id]) {
      place = (place + 1) & mask;
    }
    Id& first = first_of_colour[place];
    if (index(first) < 0) first = id;
    classes.push_back(first == id ? static_cast<Id>(count++) : classes[first]);
    if (count > most) return 0;
  }
  return count;
}

// Colour refinement: lines stay in one class while they meet the same classes with the same values.
bool find_classes(const Program& program, Monitor& monitor, Folding& folding) {
  IndexedVector<Row, Colour> rows(program.row_count());
  IndexedVector<Col, Colour> columns(program.column_count());
  for (const Row row : program.rows()) rows[row] = colour_of(program.row_bounds[row]);
  for (const Col col : program.columns()) {
    columns[col] = blend(colour_of(program.column_bounds[col]), program.cost[col]);
  }
  std::size_t known_classes = 0;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::size_t column_classes = classify(columns, folding.column_class);
    if (column_classes == 0 || monitor.should_stop(program.matrix.nonzero_count())) return false;
    for (const Col col : program.columns()) {
      for (const auto& [row, value] : program.matrix[col]) rows[row] += blend(columns[col], value);
    }
    const std::size_t row_classes = classify(rows, folding.row_class);
    if (row_classes == 0) return false;
    const std::size_t classes = row_classes + column_classes;
    if (std::exchange(known_classes, classes) == classes) return true;
    for (const Col col : program.columns()) {
      for (const auto& [row, value] : program.matrix[col]) columns[col] += blend(rows[row], value);
    }
  }
  return false;
}

template <typename Id>
IndexedVector<Id, double> class_sizes(const IndexedVector<Id, Id>& classes) {
  IndexedVector<Id, double> sizes;
  for (const Id id : classes) {
    if (static_cast<std::size_t>(id) == sizes.size()) sizes.push_back(0);
    ++sizes[id];
  }
  return sizes;
}

// A folded row is the mean of its class, and a folded column is the sum of its class.
Program folded_program(const Program& program, const Folding& folding) {
  const IndexedVector<Row, double> row_sizes = class_sizes(folding.row_class);
  const IndexedVector<Col, double> column_sizes = class_sizes(folding.column_class);
  Model model;
  for (const Row row : program.rows()) {
    const bool is_first = static_cast<std::size_t>(folding.row_class[row]) == model.row_count();
    if (is_first) model.add_row(program.row_bounds[row]);
  }
  std::vector<Entry> entries;
  for (const Col col : program.columns()) {
    if (static_cast<std::size_t>(folding.column_class[col]) != model.column_count()) continue;
    const double size = column_sizes[folding.column_class[col]];
    entries.clear();
    for (const auto& [row, value] : program.matrix[col]) {
      const Row row_class = folding.row_class[row];
      entries.push_back({row_class, value * (size / row_sizes[row_class])});
    }
    model.add_column(size * program.cost[col], program.column_bounds[col], entries);
  }
  Program folded = to_program(model);
  folded.constant = program.constant;
  folded.sense = program.sense;
  return folded;
}

}  // namespace

Point Folding::unfold(const Point& folded) const {
  const IndexedVector<Row, double> row_sizes = class_sizes(row_class);
  Point point;
  for (const Col col : column_class) point.values.push_back(folded.values[col]);
  for (const Row row : row_class) point.duals.push_back(folded.duals[row] / row_sizes[row]);
  return point;
}

std::optional<Folding> fold(const Program& program, Monitor& monitor) {
  Folding folding;
  if (!find_classes(program, monitor, folding)) return std::nullopt;
  folding.program = folded_program(program, folding);
  return folding;
}

}  // namespace eblow::lp
