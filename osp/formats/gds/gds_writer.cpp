#include "osp/formats/gds/gds_writer.hpp"

#include <stdexcept>
#include <utility>

#include "lp/support/text.hpp"
#include "osp/geometry/plain_contours.hpp"

namespace eblow::osp::layout {
namespace {

constexpr int kVersion = 600;
constexpr std::size_t kMaxDataBytes = 0x8000 - 2 * kRecordHeadBytes;
constexpr std::size_t kPointBytes = 8;
constexpr std::size_t kMaxContourPoints = kMaxDataBytes / kPointBytes - 1;  // the first is repeated
constexpr std::size_t kMaxNameLength = 32;

// '$' is legal too, and is kept for telling equal names apart.
bool is_plain(char letter) {
  return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z');
}

std::string last_letters(const std::string& text, std::size_t count) {
  return text.substr(text.size() - std::min(text.size(), count));
}

}  // namespace

GdsWriter::GdsWriter(std::string_view library_name, double unit_in_um) {
  put_int16s(RecordKind::header, {kVersion});
  put_dates(RecordKind::bgnlib);
  put_text(RecordKind::libname, library_name);
  put_head(RecordKind::units, DataType::real, 16);
  put_bytes(encode_real(unit_in_um), 8);
  put_bytes(encode_real(unit_in_um / 1e6), 8);
}

std::string GdsWriter::reserve_name(std::string_view wanted) {
  std::string plain(wanted.empty() ? "_" : wanted);
  std::replace_if(
      plain.begin(), plain.end(), [](char letter) { return !is_plain(letter); }, '_');
  plain = last_letters(plain, kMaxNameLength);
  std::string name = plain;
  for (int& uses = name_uses_[to_lower(plain)]; uses++ > 0;) {
    const std::string suffix = '$' + std::to_string(uses);
    name = last_letters(plain, kMaxNameLength - suffix.size()) + suffix;
    if (name_uses_.try_emplace(to_lower(name), 1).second) break;
  }
  return name;
}

void GdsWriter::begin_cell(std::string_view name) {
  put_dates(RecordKind::bgnstr);
  put_text(RecordKind::strname, name);
}

void GdsWriter::end_cell() { put_head(RecordKind::endstr); }

void GdsWriter::add_rect(Layer layer, const Rect& rect) { add_boundary(layer, rect.corners()); }

void GdsWriter::add_geometry(Layer layer, const Geometry& geometry) {
  for (const Polygon& polygon : geometry) {
    for (Contour& contour : to_plain_contours(polygon, kMaxContourPoints)) {
      add_boundary(layer, std::move(contour));
    }
  }
}

void GdsWriter::add_text(Layer layer, Point place, std::string_view text) {
  put_head(RecordKind::text);
  put_int16s(RecordKind::layer, {layer.number});
  put_int16s(RecordKind::texttype, {layer.datatype});
  put_points({place});
  put_text(RecordKind::string, text.substr(0, kMaxDataBytes));
  put_head(RecordKind::endel);
}

void GdsWriter::add_reference(std::string_view cell, Point origin) {
  put_head(RecordKind::sref);
  put_text(RecordKind::sname, cell);
  put_points({origin});
  put_head(RecordKind::endel);
}

std::string GdsWriter::finish() && {
  put_head(RecordKind::endlib);
  return std::move(bytes_);
}

void GdsWriter::add_boundary(Layer layer, Contour contour) {
  contour.push_back(contour.front());
  put_head(RecordKind::boundary);
  put_int16s(RecordKind::layer, {layer.number});
  put_int16s(RecordKind::datatype, {layer.datatype});
  put_points(contour);
  put_head(RecordKind::endel);
}

void GdsWriter::put_head(RecordKind kind, DataType type, std::size_t bytes) {
  put_bytes(kRecordHeadBytes + bytes, 2);
  put_bytes(static_cast<std::uint8_t>(kind), 1);
  put_bytes(static_cast<std::uint8_t>(type), 1);
}

void GdsWriter::put_bytes(std::uint64_t value, int count) {
  for (int byte = count - 1; byte >= 0; --byte) bytes_ += static_cast<char>(value >> (8 * byte));
}

void GdsWriter::put_int16s(RecordKind kind, std::initializer_list<int> values) {
  put_head(kind, DataType::int16, 2 * values.size());
  for (const int value : values) put_bytes(value, 2);
}

void GdsWriter::put_dates(RecordKind kind) {
  put_int16s(kind, {2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0});
}

void GdsWriter::put_points(const Contour& points) {
  put_head(RecordKind::xy, DataType::int32, kPointBytes * points.size());
  for (const Point point : points) {
    if (!std::in_range<std::int32_t>(point.x) || !std::in_range<std::int32_t>(point.y)) {
      throw std::logic_error("a GDSII coordinate does not fit in 32 bits");
    }
    put_bytes(point.x, 4);
    put_bytes(point.y, 4);
  }
}

void GdsWriter::put_text(RecordKind kind, std::string_view text) {
  const std::size_t padding = text.size() % 2;
  put_head(kind, DataType::text, text.size() + padding);
  bytes_.append(text).append(padding, '\0');
}

}  // namespace eblow::osp::layout
