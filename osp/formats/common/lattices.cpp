#include "osp/formats/common/lattices.hpp"

#include <tuple>
#include <utility>

namespace eblow::osp::layout {
namespace {

// Two points are always evenly spaced, and a row of two may rob a longer one of its start.
constexpr std::int64_t kShortestRow = 3;

Lattice flipped_lattice(const Lattice& lattice) {
  return {flipped(lattice.origin), flipped(lattice.step), lattice.rows, lattice.columns};
}

void sort_by_rows(std::vector<Point>& points) {
  const auto is_before = [](Point a, Point b) { return a.y != b.y ? a.y < b.y : a.x < b.x; };
  if (!std::is_sorted(points.begin(), points.end(), is_before)) {
    std::sort(points.begin(), points.end(), is_before);
  }
}

// Cuts the items 0 to count - 1 into evenly spaced runs, and calls visit(first, length, step).
// gap(i) is the distance from item i to the next, or 0 if they cannot share a run.
template <typename Gap, typename Visit>
void for_each_even_run(std::int64_t count, std::int64_t shortest, const Gap& gap,
                       const Visit& visit) {
  for (std::int64_t first = 0; first < count;) {
    const Coord step = first + 1 < count ? gap(first) : 0;
    std::int64_t length = 1;
    while (step > 0 && length < kLongestLatticeSide && first + length < count &&
           gap(first + length - 1) == step) {
      ++length;
    }
    if (length < shortest) length = 1;
    visit(first, length, length > 1 ? step : 0);
    first += length;
  }
}

std::vector<Lattice> take_rows(std::vector<Point>& points) {
  sort_by_rows(points);
  std::vector<Lattice> rows;
  std::size_t kept = 0;
  const auto gap = [&](std::int64_t i) {
    return points[i].y == points[i + 1].y ? points[i + 1].x - points[i].x : 0;
  };
  for_each_even_run(std::ssize(points), kShortestRow, gap,
                    [&](std::int64_t first, std::int64_t length, Coord step) {
                      if (length > 1) return rows.push_back({points[first], {step, 0}, length});
                      points[kept++] = points[first];
                    });
  points.resize(kept);
  return rows;
}

// Stacks equal rows. The points of a lattice that stays too small go back.
std::vector<Lattice> take_stacked_rows(std::vector<Point>& points, std::int64_t fewest_points) {
  std::vector<Lattice> rows = take_rows(points);
  const auto kind = [](const Lattice& row) {
    return std::tuple(row.origin.x, row.step.x, row.columns);
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const Lattice& a, const Lattice& b) { return kind(a) < kind(b); });
  const auto gap = [&](std::int64_t i) {
    return kind(rows[i]) == kind(rows[i + 1]) ? rows[i + 1].origin.y - rows[i].origin.y : 0;
  };
  std::vector<Lattice> lattices;
  const auto stack = [&](std::int64_t first, std::int64_t length, Coord step) {
    const Lattice lattice{
        rows[first].origin, {rows[first].step.x, step}, rows[first].columns, length};
    if (lattice.size() >= fewest_points) return lattices.push_back(lattice);
    for (std::int64_t i = 0; i < lattice.size(); ++i) {
      points.push_back(lattice.origin +
                       Point{i % lattice.columns * lattice.step.x, i / lattice.columns * step});
    }
  };
  for_each_even_run(std::ssize(rows), 2, gap, stack);
  return lattices;
}

}  // namespace

std::vector<Lattice> take_lattices(std::vector<Point>& points, std::int64_t fewest_points) {
  std::vector<Lattice> lattices;
  if (std::ssize(points) >= fewest_points) {
    lattices = take_stacked_rows(points, fewest_points);
    for (Point& point : points) point = flipped(point);
    for (const Lattice& lattice : take_stacked_rows(points, fewest_points)) {
      lattices.push_back(flipped_lattice(lattice));
    }
    for (Point& point : points) point = flipped(point);
  }
  sort_by_rows(points);
  return lattices;
}

}  // namespace eblow::osp::layout
