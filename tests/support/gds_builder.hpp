#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <string>
#include <vector>

namespace eblow::osp::testing {

// Writes GDSII record by record, as any tool might. It shares no code with the product.
class GdsBuilder {
 public:
  using Numbers = std::vector<std::int64_t>;

  struct Turn {
    bool mirrored = false;
    double degrees = 0;
    double magnification = 1;
  };

  enum Kind { kBoundary = 8, kPath = 9, kText = 12, kNode = 21, kBox = 45 };
  enum Field { kLayer = 13, kDatatype = 14, kWidth = 15, kXy = 16, kEndel = 17, kString = 25 };
  enum PathField { kPathtype = 33, kBgnextn = 48, kEndextn = 49 };

  explicit GdsBuilder(double unit_in_um = 0.001) {
    shorts(0, {600}).shorts(1, Numbers(12, 1)).text(2, "LIB");
    record(3, 5, real(unit_in_um) + real(unit_in_um * 1e-6));
  }

  GdsBuilder& record(int kind, int type = 0, const std::string& data = "") {
    bytes_ += big_endian(data.size() + 4, 2) + big_endian(kind, 1) + big_endian(type, 1) + data;
    return *this;
  }
  GdsBuilder& shorts(int kind, const Numbers& values) { return record(kind, 2, pack(values, 2)); }
  GdsBuilder& longs(int kind, const Numbers& values) { return record(kind, 3, pack(values, 4)); }
  GdsBuilder& text(int kind, const std::string& value) {
    return record(kind, 6, value + std::string(value.size() % 2, '\0'));
  }

  // Ends the cell before it.
  GdsBuilder& cell(const std::string& name) {
    if (is_in_cell_) record(7);
    is_in_cell_ = true;
    return shorts(5, Numbers(12, 1)).text(6, name);
  }

  GdsBuilder& element(Kind kind, int layer = 1, int datatype = 0) {
    return record(kind).shorts(kLayer, {layer}).shorts(kind == kBox ? 46 : kDatatype, {datatype});
  }
  GdsBuilder& end_at(const Numbers& xy) { return longs(kXy, xy).record(kEndel); }

  GdsBuilder& polygon(Numbers xy, int layer = 1, int datatype = 0) {
    xy.insert(xy.end(), {xy[0], xy[1]});
    return element(kBoundary, layer, datatype).end_at(xy);
  }
  GdsBuilder& rect(std::int64_t left, std::int64_t bottom, std::int64_t right, std::int64_t top,
                   int layer = 1) {
    return polygon({left, bottom, right, bottom, right, top, left, top}, layer);
  }
  GdsBuilder& circle(double radius, int corners) {
    Numbers xy;
    for (int i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * i / corners;
      xy.insert(xy.end(),
                {std::llround(radius * std::cos(angle)), std::llround(radius * std::sin(angle))});
    }
    return polygon(xy);
  }
  GdsBuilder& path(int type, int width, const Numbers& xy) {
    return element(kPath).shorts(kPathtype, {type}).longs(kWidth, {width}).end_at(xy);
  }

  GdsBuilder& place(const std::string& name, std::int64_t x = 0, std::int64_t y = 0) {
    return record(10).text(18, name).end_at({x, y});
  }
  GdsBuilder& place(const std::string& name, std::int64_t x, std::int64_t y, Turn turn) {
    return record(10).text(18, name).turned(turn).end_at({x, y});
  }
  // `xy` holds the origin, and the far corners along the columns and along the rows.
  GdsBuilder& array(const std::string& name, int columns, int rows, const Numbers& xy,
                    Turn turn = {false, 0, 1}) {
    return record(11).text(18, name).turned(turn).shorts(19, {columns, rows}).end_at(xy);
  }

  std::string bytes() const {
    GdsBuilder whole = *this;
    if (is_in_cell_) whole.record(7);
    return whole.record(4).bytes_;
  }

 private:
  static std::string big_endian(std::uint64_t value, int count) {
    std::string bytes;
    while (count-- > 0) bytes += static_cast<char>(value >> (8 * count));
    return bytes;
  }

  static std::string pack(const Numbers& values, int bytes_each) {
    std::string bytes;
    for (const std::int64_t value : values) bytes += big_endian(value, bytes_each);
    return bytes;
  }

  static std::string real(double value) {
    int head = value < 0 ? 128 + 64 : 64;
    for (value = std::abs(value); value >= 1; value /= 16) ++head;
    for (; value > 0 && value < 1.0 / 16; value *= 16) --head;
    return big_endian(head, 1) + big_endian(static_cast<std::uint64_t>(std::ldexp(value, 56)), 7);
  }

  GdsBuilder& turned(Turn turn) {
    record(26, 1, big_endian(turn.mirrored ? 0x8000 : 0, 2));
    return record(27, 5, real(turn.magnification)).record(28, 5, real(turn.degrees));
  }

  std::string bytes_;
  bool is_in_cell_ = false;
};

}  // namespace eblow::osp::testing
