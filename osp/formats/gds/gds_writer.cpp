#include "osp/formats/gds/gds_writer.hpp"

#include <array>
#include <initializer_list>
#include <span>
#include <stdexcept>
#include <utility>

#include "osp/formats/common/lattices.hpp"
#include "osp/formats/common/spelling.hpp"
#include "osp/formats/gds/gds_records.hpp"

namespace eblow::osp::layout {
namespace {

bool fits_32_bits(Point point) {
  return std::in_range<std::int32_t>(point.x) && std::in_range<std::int32_t>(point.y);
}

class GdsWriter final : public LayoutWriter {
 public:
  GdsWriter(std::string_view library_name, double unit_in_um, ByteSink sink)
      : sink_(std::move(sink)) {
    put_int16s(RecordKind::header, {kVersion});
    put_dates(RecordKind::bgnlib);
    put_text(RecordKind::libname, library_name);
    char* data = put_head(RecordKind::units, DataType::real, 16);
    store<8>(data, encode_real(unit_in_um));
    store<8>(data, encode_real(unit_in_um / 1e6));
  }

  void begin_cell(std::string_view name) override {
    put_dates(RecordKind::bgnstr);
    put_text(RecordKind::strname, name);
  }

  void end_cell() override { put_head(RecordKind::endstr); }

  void add_rects(Layer layer, std::vector<Rect> rects) override {
    for (const auto& [low, high] : rects) {
      put_boundary(layer, std::array<Point, 5>{{low, {high.x, low.y}, high, {low.x, high.y}, low}});
    }
  }

  void add_contours(Layer layer, std::vector<Contour> contours) override {
    Contour closed;
    for (const Contour& contour : contours) {
      closed = contour;
      closed.push_back(contour.front());
      put_boundary(layer, closed);
    }
  }

  void add_text(Layer layer, Point place, std::string_view text) override {
    put_head(RecordKind::text);
    put_int16s(RecordKind::layer, {layer.number});
    put_int16s(RecordKind::texttype, {layer.datatype});
    put_points(std::array{place});
    put_text(RecordKind::string, legal_text(text));
    put_head(RecordKind::endel);
  }

  void add_references(std::string_view cell, std::vector<Point> origins) override {
    for (const Lattice& lattice : take_lattices(origins, 2)) {
      put_array(cell, lattice);
    }
    for (const Point origin : origins) put_reference(cell, origin);
  }

  void finish() override {
    put_head(RecordKind::endlib);
    flush();
  }

 private:
  enum class DataType : std::uint8_t { none = 0, int16 = 2, int32 = 3, real = 5, text = 6 };

  static constexpr int kVersion = 600;
  // Some readers take a record's length as signed.
  static constexpr std::size_t kMaxDataBytes = 0x8000 - 2 * kRecordHeadBytes;
  // Trades memory against the number of writes.
  static constexpr std::size_t kBufferBytes = std::size_t{1} << 20;

  void put_boundary(Layer layer, std::span<const Point> closed) {
    put_head(RecordKind::boundary);
    put_int16s(RecordKind::layer, {layer.number});
    put_int16s(RecordKind::datatype, {layer.datatype});
    put_points(closed);
    put_head(RecordKind::endel);
  }

  void put_reference(std::string_view cell, Point origin) {
    put_head(RecordKind::sref);
    put_text(RecordKind::sname, cell);
    put_points(std::array{origin});
    put_head(RecordKind::endel);
  }

  void put_array(std::string_view cell, const Lattice& lattice) {
    const auto& [origin, step, columns, rows] = lattice;
    // Some readers divide by the step even of a single row.
    const Point beyond =
        origin + Point{std::max(columns * step.x, Coord{1}), std::max(rows * step.y, Coord{1})};
    if (!fits_32_bits(beyond) || !fits_32_bits(beyond - origin)) {
      for (std::int64_t i = 0; i < lattice.size(); ++i) {
        put_reference(cell, origin + Point{i % columns * step.x, i / columns * step.y});
      }
      return;
    }
    put_head(RecordKind::aref);
    put_text(RecordKind::sname, cell);
    put_int16s(RecordKind::colrow, {static_cast<int>(columns), static_cast<int>(rows)});
    put_points(std::array<Point, 3>{{origin, {beyond.x, origin.y}, {origin.x, beyond.y}}});
    put_head(RecordKind::endel);
  }

  void put_int16s(RecordKind kind, std::initializer_list<int> values) {
    char* data = put_head(kind, DataType::int16, 2 * values.size());
    for (const int value : values) store<2>(data, value);
  }

  void put_dates(RecordKind kind) { put_int16s(kind, {2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0}); }

  void put_points(std::span<const Point> points) {
    char* data = put_head(RecordKind::xy, DataType::int32, 8 * points.size());
    for (const Point point : points) {
      if (!fits_32_bits(point))
        throw std::logic_error("a GDSII coordinate does not fit in 32 bits");
      store<4>(data, point.x);
      store<4>(data, point.y);
    }
  }

  void put_text(RecordKind kind, std::string_view text) {
    const std::size_t padding = text.size() % 2;
    char* data = put_head(kind, DataType::text, text.size() + padding);
    std::fill_n(std::copy(text.begin(), text.end(), data), padding, '\0');
  }

  // Returns the place of the record's data, for the caller to fill.
  char* put_head(RecordKind kind, DataType type = DataType::none, std::size_t bytes = 0) {
    if (bytes > kMaxDataBytes) throw std::logic_error("a GDSII record is too long");
    const std::size_t length = kRecordHeadBytes + bytes;
    if (used_ + length > buffer_.size()) flush();
    char* data = buffer_.data() + used_;
    used_ += length;
    store<2>(data, length);
    store<1>(data, static_cast<std::uint8_t>(kind));
    store<1>(data, static_cast<std::uint8_t>(type));
    return data;
  }

  template <int Bytes>
  static void store(char*& data, std::uint64_t value) {
    for (int byte = Bytes - 1; byte >= 0; --byte) *data++ = static_cast<char>(value >> (8 * byte));
  }

  void flush() { sink_({buffer_.data(), std::exchange(used_, 0)}); }

  ByteSink sink_;
  std::string buffer_ = std::string(kBufferBytes, '\0');
  std::size_t used_ = 0;
};

}  // namespace

std::unique_ptr<LayoutWriter> make_gds_writer(std::string_view library_name, double unit_in_um,
                                              ByteSink sink) {
  return std::make_unique<GdsWriter>(library_name, unit_in_um, std::move(sink));
}

}  // namespace eblow::osp::layout
