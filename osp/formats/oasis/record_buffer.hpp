#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "osp/formats/common/lattices.hpp"
#include "osp/formats/oasis/records.hpp"

namespace eblow::osp::layout::oasis {

// Encodes records field by field, each in its shortest form.
class RecordBuffer {
 public:
  std::string_view bytes() const { return bytes_; }
  std::size_t size() const { return bytes_.size(); }
  void clear() { bytes_.clear(); }

  void put_bytes(std::string_view bytes) { bytes_ += bytes; }
  void put_byte(unsigned byte) { bytes_ += static_cast<char>(byte); }
  void put_record(Record record) { put_byte(static_cast<unsigned>(record)); }
  void put_number(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) put_byte(number | 0x80);
    put_byte(number);
  }
  void put_signed(Coord number) { put_number(2 * std::abs(number) + (number < 0 ? 1 : 0)); }
  void put_positive_real(double value);
  void put_string(std::string_view text);

  // Of a polygon, from its first point.
  void put_points(const Contour& contour);
  // Repetitions, of at least two elements.
  void put_lattice(const Lattice& lattice);
  void put_list(std::span<const Point> places);

 private:
  void put_step(Point step);

  std::string bytes_;
};

// About the bits that a list of these places takes.
std::int64_t list_bits(std::span<const Point> places);

}  // namespace eblow::osp::layout::oasis
