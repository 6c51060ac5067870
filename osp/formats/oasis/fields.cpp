#include "osp/formats/oasis/fields.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "lp/support/limits.hpp"
#include "osp/formats/oasis/limits.hpp"

namespace eblow::osp::layout::oasis {
namespace {

constexpr Coord kLongest = (Coord{1} << 32) - 1;
constexpr std::uint64_t kRealTypes = 8;

Coord to_length(const RecordStream& in, std::uint64_t number) {
  if (number > kLongest) refuse_beyond_32_bits(in);
  return static_cast<Coord>(number);
}

Coord to_signed(const RecordStream& in, std::uint64_t number) {
  const Coord size = to_length(in, number >> 1);
  return (number & 1) != 0 ? -size : size;
}

Point within_reach(const RecordStream& in, Point offset) {
  if (std::max(std::abs(offset.x), std::abs(offset.y)) > kLongest) refuse_beyond_32_bits(in);
  return offset;
}

Point scaled(const RecordStream& in, Point step, Coord factor) {
  if (WideCoord{std::max(std::abs(step.x), std::abs(step.y))} * factor > kLongest) {
    refuse_beyond_32_bits(in);
  }
  return step * factor;
}

Point to_step(const RecordStream& in, std::uint64_t number, int direction_bits) {
  return kDirections[number & ((1U << direction_bits) - 1)] *
         to_length(in, number >> direction_bits);
}

Point read_any_step(RecordStream& in) {
  const std::uint64_t first = in.whole_number();
  if ((first & 1) == 0) return to_step(in, first >> 1, 3);
  const Coord x = to_signed(in, first >> 1);
  return {x, read_signed(in)};
}

template <typename Bits>
Bits read_little_endian(RecordStream& in) {
  Bits bits = 0;
  for (std::size_t i = 0; i < sizeof(Bits); ++i) bits |= Bits{in.byte()} << (8 * i);
  return bits;
}

double read_real_of_type(RecordStream& in, std::uint64_t type) {
  enum Form : std::uint64_t { kWhole, kReciprocal, kRatio, kFloat };
  if (type >= kRealTypes) in.refuse(fmt::format("a real has the unknown type {}", type));
  const bool is_odd = type % 2 == 1;
  if (type / 2 == kFloat) {
    return is_odd ? std::bit_cast<double>(read_little_endian<std::uint64_t>(in))
                  : std::bit_cast<float>(read_little_endian<std::uint32_t>(in));
  }
  const std::uint64_t numerator = type / 2 == kReciprocal ? 1 : in.whole_number();
  const std::uint64_t denominator = type / 2 == kWhole ? 1 : in.whole_number();
  if (denominator == 0) in.refuse("a real has the denominator 0");
  const double size = static_cast<double>(numerator) / static_cast<double>(denominator);
  return is_odd ? -size : size;
}

std::int64_t read_dimension(RecordStream& in, std::int64_t limit) {
  const std::uint64_t beyond_two = in.whole_number();
  if (beyond_two > static_cast<std::uint64_t>(limit - 2)) {
    in.refuse(fmt::format("a repetition has more than the limit of {} elements", limit),
              "split the repetition");
  }
  return static_cast<std::int64_t>(beyond_two) + 2;
}

void read_regular(RecordStream& in, RepetitionType type, Copies& copies) {
  const bool is_skew = type == RepetitionType::skew_grid || type == RepetitionType::skew_row;
  const bool has_columns = type != RepetitionType::column;
  const bool has_rows = type != RepetitionType::row && type != RepetitionType::skew_row;
  if (has_columns) copies.columns.count = read_dimension(in, limits::kArrayElements);
  if (has_rows) copies.rows.count = read_dimension(in, limits::kArrayElements);
  if (copies.count() > limits::kArrayElements) {
    in.refuse(fmt::format("a repetition of {} x {} has more than the limit of {} elements",
                          copies.columns.count, copies.rows.count, limits::kArrayElements),
              "split the repetition");
  }
  const auto read_span = [&](Repetition& line, Point axis) {
    const Point step = is_skew ? read_any_step(in) : axis * read_length(in);
    const Point last = scaled(in, step, line.count - 1);
    line.span = last + step;
    copies.reach.include(copies.reach + last);
  };
  if (has_columns) read_span(copies.columns, {1, 0});
  if (has_rows) read_span(copies.rows, {0, 1});
}

void read_listed(RecordStream& in, RepetitionType type, Copies& copies) {
  const std::int64_t count = read_dimension(in, limits::kOasisListedPlaces);
  const bool has_grid = type == RepetitionType::uneven_row_on_grid ||
                        type == RepetitionType::uneven_column_on_grid ||
                        type == RepetitionType::list_on_grid;
  const Coord grid = has_grid ? read_length(in) : 1;
  const Point axis = type <= RepetitionType::uneven_row_on_grid ? Point{1, 0} : Point{0, 1};
  copies.listed.emplace_back();
  while (std::ssize(copies.listed) < count) {
    const Point step = type >= RepetitionType::list ? read_any_step(in) : axis * read_length(in);
    copies.listed.push_back(within_reach(in, copies.listed.back() + scaled(in, step, grid)));
    copies.reach.include(copies.listed.back());
  }
}

}  // namespace

double read_real(RecordStream& in) {
  const double value = read_real_of_type(in, in.whole_number());
  if (!std::isfinite(value)) in.refuse("a real is not a finite number");
  return value;
}

Coord read_length(RecordStream& in) { return to_length(in, in.whole_number()); }

Coord read_signed(RecordStream& in) { return to_signed(in, in.whole_number()); }

void read_points(RecordStream& in, bool is_polygon, Contour& points) {
  const std::uint64_t number = in.whole_number();
  if (number > static_cast<std::uint64_t>(PointListType::second_differences)) {
    in.refuse(fmt::format("a list of points has the unknown type {}", number));
  }
  const auto type = static_cast<PointListType>(number);
  const std::uint64_t steps = in.whole_number();
  if (steps >= limits::kElementPoints) {
    in.refuse(
        fmt::format("an element has more than the limit of {} points", limits::kElementPoints),
        "export the layout with smaller polygons");
  }
  const bool alternates = type <= PointListType::vertical_first;
  bool is_horizontal = type == PointListType::horizontal_first;
  points.assign(1, {});
  for (Point step; points.size() <= steps; is_horizontal = !is_horizontal) {
    if (alternates) {
      step = kDirections[is_horizontal ? 0 : 1] * read_signed(in);
    } else if (type <= PointListType::octangular) {
      step = to_step(in, in.whole_number(), type == PointListType::manhattan ? 2 : 3);
    } else {
      step = read_any_step(in) + (type == PointListType::second_differences ? step : Point{});
    }
    points.push_back(within_reach(in, points.back() + step));
  }
  if (is_polygon && alternates) {
    points.push_back(is_horizontal ? Point{0, points.back().y} : Point{points.back().x, 0});
  }
}

bool read_repetition(RecordStream& in, Copies& copies) {
  const std::uint64_t number = in.whole_number();
  if (number > static_cast<std::uint64_t>(RepetitionType::list_on_grid)) {
    in.refuse(fmt::format("a repetition has the unknown type {}", number));
  }
  const auto type = static_cast<RepetitionType>(number);
  if (type == RepetitionType::reused) return false;
  copies.columns = copies.rows = {};
  copies.listed.clear();
  copies.reach = {{}, {}};
  if (type <= RepetitionType::column || type == RepetitionType::skew_grid ||
      type == RepetitionType::skew_row) {
    read_regular(in, type, copies);
  } else {
    read_listed(in, type, copies);
  }
  return true;
}

void skip_property(RecordStream& in) {
  constexpr unsigned kHasNameNumber = 0x02;
  constexpr unsigned kHasName = 0x04;
  constexpr unsigned kReusesValues = 0x08;
  constexpr std::uint64_t kCountFollows = 15;
  enum ValueType : std::uint64_t { kFirstString = 10, kLastString = 12, kLast = 15 };

  const unsigned info = in.byte();
  if ((info & kHasName) != 0) (info & kHasNameNumber) != 0 ? in.skip_number() : in.skip_string();
  if ((info & kReusesValues) != 0) return;
  for (std::uint64_t left = info >> 4 == kCountFollows ? in.whole_number() : info >> 4; left > 0;
       --left) {
    const std::uint64_t type = in.whole_number();
    if (type > kLast) in.refuse(fmt::format("a property's value has the unknown type {}", type));
    if (type < kRealTypes) {
      read_real_of_type(in, type);
    } else if (type >= kFirstString && type <= kLastString) {
      in.skip_string();
    } else {
      in.skip_number();
    }
  }
}

void skip_layer_name(RecordStream& in) {
  constexpr std::array kBoundsOfInterval{0, 1, 1, 1, 2};
  in.skip_string();
  for (int interval = 0; interval < 2; ++interval) {
    const std::uint64_t type = in.whole_number();
    if (type >= kBoundsOfInterval.size()) {
      in.refuse(fmt::format("an interval has the unknown type {}", type));
    }
    for (int bound = 0; bound < kBoundsOfInterval[type]; ++bound) in.skip_number();
  }
}

void refuse_beyond_32_bits(const RecordStream& in) {
  in.refuse("a coordinate or a length is beyond the limit of 32 bits",
            "check that the file is whole; if so, save it with a coarser database unit");
}

}  // namespace eblow::osp::layout::oasis
