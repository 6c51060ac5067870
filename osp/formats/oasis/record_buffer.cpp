#include "osp/formats/oasis/record_buffer.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace eblow::osp::layout::oasis {
namespace {

// Whether its edges are horizontal and vertical in turn.
bool alternates(const Contour& contour) {
  bool is_horizontal = contour[0].y != contour[1].y;  // the closing edge comes first
  bool does = contour.size() % 2 == 0;
  for_each_edge(contour, [&](Point from, Point to) {
    does = does && from != to && (is_horizontal ? from.y == to.y : from.x == to.x);
    is_horizontal = !is_horizontal;
  });
  return does;
}

std::int64_t step_bits(Point step) {
  return std::bit_width(static_cast<std::uint64_t>(2 * std::abs(step.x))) +
         std::bit_width(static_cast<std::uint64_t>(2 * std::abs(step.y)));
}

}  // namespace

void RecordBuffer::put_positive_real(double value) {
  constexpr unsigned kWhole = 0;
  constexpr unsigned kDouble = 7;
  // Of a double's arithmetic: a value that is this near to a whole number was meant as one.
  constexpr double kNoise = 1e-12;
  if (std::abs(value - std::round(value)) < kNoise * value) {
    put_byte(kWhole);
    return put_number(std::llround(value));
  }
  put_byte(kDouble);
  for (int shift = 0; shift < 64; shift += 8)
    put_byte(std::bit_cast<std::uint64_t>(value) >> shift);
}

void RecordBuffer::put_string(std::string_view text) {
  put_number(text.size());
  put_bytes(text);
}

void RecordBuffer::put_points(const Contour& contour) {
  const auto step_to = [&](std::size_t i) { return contour[i] - contour[i - 1]; };
  const auto put_head = [&](PointListType type, std::size_t steps) {
    put_byte(static_cast<unsigned>(type));
    put_number(steps);
  };
  if (alternates(contour)) {
    put_head(step_to(1).y == 0 ? PointListType::horizontal_first : PointListType::vertical_first,
             contour.size() - 2);
    for (std::size_t i = 1; i + 1 < contour.size(); ++i) put_signed(step_to(i).x + step_to(i).y);
    return;
  }
  put_head(PointListType::any_angle, contour.size() - 1);
  for (std::size_t i = 1; i < contour.size(); ++i) put_step(step_to(i));
}

void RecordBuffer::put_lattice(const Lattice& lattice) {
  RepetitionType type = lattice.rows == 1 ? RepetitionType::row : RepetitionType::grid;
  if (lattice.columns == 1) type = RepetitionType::column;
  put_byte(static_cast<unsigned>(type));
  if (lattice.columns > 1) put_number(lattice.columns - 2);
  if (lattice.rows > 1) put_number(lattice.rows - 2);
  if (lattice.columns > 1) put_number(lattice.step.x);
  if (lattice.rows > 1) put_number(lattice.step.y);
}

void RecordBuffer::put_list(std::span<const Point> places) {
  Coord grid = 0;
  bool is_row = true;
  bool is_column = true;
  for (std::size_t i = 1; i < places.size(); ++i) {
    const Point step = places[i] - places[i - 1];
    if (grid != 1) grid = std::gcd(std::gcd(grid, step.x), step.y);
    is_row = is_row && step.y == 0 && step.x >= 0;
    is_column = is_column && step.x == 0 && step.y >= 0;
  }
  if (grid == 0 || places.size() == 2) grid = 1;
  RepetitionType type = is_column ? RepetitionType::uneven_column : RepetitionType::list;
  if (is_row) type = RepetitionType::uneven_row;
  put_byte(static_cast<unsigned>(type) + (grid > 1 ? 1 : 0));  // each has its twin on a grid
  put_number(places.size() - 2);
  if (grid > 1) put_number(grid);
  for (std::size_t i = 1; i < places.size(); ++i) {
    const Point step = (places[i] - places[i - 1]) / grid;
    type == RepetitionType::list ? put_step(step) : put_number(step.x + step.y);
  }
}

void RecordBuffer::put_step(Point step) {
  const Coord length = std::max(std::abs(step.x), std::abs(step.y));
  if (step.x != 0 && step.y != 0 && std::abs(step.x) != std::abs(step.y)) {
    put_number(4 * std::abs(step.x) + (step.x < 0 ? 3 : 1));
    return put_signed(step.y);
  }
  const Point direction{std::clamp<Coord>(step.x, -1, 1), std::clamp<Coord>(step.y, -1, 1)};
  const auto found =
      std::find(kDirections.begin(), kDirections.end(), direction) - kDirections.begin();
  put_number(length == 0 ? 0 : 16 * length + 2 * found);
}

std::int64_t list_bits(std::span<const Point> places) {
  std::int64_t bits = 0;
  for (std::size_t i = 1; i < places.size(); ++i) bits += step_bits(places[i] - places[i - 1]);
  return bits;
}

}  // namespace eblow::osp::layout::oasis
