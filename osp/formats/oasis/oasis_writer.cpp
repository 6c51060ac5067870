#include "osp/formats/oasis/oasis_writer.hpp"

#include <optional>
#include <tuple>
#include <utility>

#include "osp/formats/common/spelling.hpp"
#include "osp/formats/oasis/block_packer.hpp"

namespace eblow::osp::layout {
namespace oasis {
namespace {

template <typename Form>
struct Placed {
  Form form;
  Point place;
};

// If its corners lie on two horizontal lines, or with `is_upright` on two vertical ones.
std::optional<BoxedTrapezoid> as_trapezoid(const Contour& contour, const Rect& box,
                                           bool is_upright) {
  Coord Point::*const across = is_upright ? &Point::x : &Point::y;
  Rect low;
  Rect high;
  int low_corners = 0;
  int high_corners = 0;
  for (const Point corner : contour) {
    const bool is_low = corner.*across == box.low.*across;
    if (!is_low && corner.*across != box.high.*across) return std::nullopt;
    if (++(is_low ? low_corners : high_corners) > 2) return std::nullopt;
    (is_low ? low : high).include(corner);
  }
  if (high_corners == 0) return std::nullopt;
  const Point size = box.high - box.low;
  if (is_upright) return {{size, true, low.low.y - high.low.y, low.high.y - high.high.y}};
  return {{size, false, high.low.x - low.low.x, high.high.x - low.high.x}};
}

auto sort_key(const BoxedTrapezoid& form) {
  return std::tuple(form.is_upright, form.delta_a != 0 || form.delta_b != 0, form.size.y,
                    form.size.x, form.delta_a, form.delta_b);
}

const Contour& sort_key(const Contour& form) { return form; }

// Small lattices pay where they take most of the places. Elsewhere they are chance, and cost more
// than their points do in the list that is needed anyway.
std::vector<Lattice> take_worthy_lattices(std::vector<Point>& places) {
  constexpr std::int64_t kSmall = 6;
  constexpr std::int64_t kLarge = 32;
  if (places.size() == 1) return {};
  std::vector<Point> rest = places;
  std::vector<Lattice> lattices = take_lattices(rest, std::min(std::ssize(places), kSmall));
  if (!lattices.empty() && 2 * rest.size() > places.size()) return take_lattices(places, kLarge);
  places.swap(rest);
  return lattices;
}

class OasisWriter final : public LayoutWriter {
 public:
  OasisWriter(double unit_in_um, ByteSink sink) : sink_(std::move(sink)) {
    file_.put_bytes(kMagic);
    file_.put_record(Record::start);
    file_.put_string(kVersion);
    file_.put_positive_real(1 / unit_in_um);
    file_.put_bytes(std::string(1 + kTableFields, '\0'));  // here are the tables' offsets: none
  }

  void begin_cell(std::string_view name) override {
    file_.put_record(Record::cell_by_number);
    file_.put_number(number_of(name));
    modal_ = {};
  }

  void end_cell() override { close_block(); }

  void add_rects(Layer layer, std::vector<Rect> rects) override {
    std::vector<Placed<BoxedTrapezoid>> boxes;
    boxes.reserve(rects.size());
    for (const Rect& rect : rects) boxes.push_back({{rect.high - rect.low}, rect.low});
    put_shapes(layer, boxes);
  }

  void add_contours(Layer layer, std::vector<Contour> contours) override {
    std::vector<Placed<BoxedTrapezoid>> trapezoids;
    std::vector<Placed<Contour>> polygons;
    for (Contour& contour : contours) {
      const Rect box = bounds(contour);
      std::optional<BoxedTrapezoid> trapezoid = as_trapezoid(contour, box, false);
      if (!trapezoid) trapezoid = as_trapezoid(contour, box, true);
      if (trapezoid) {
        trapezoids.push_back({*trapezoid, box.low});
        continue;
      }
      std::rotate(contour.begin(), std::min_element(contour.begin(), contour.end()), contour.end());
      const Point place = contour.front();
      for (Point& point : contour) point = point - place;
      polygons.push_back({std::move(contour), place});
    }
    put_shapes(layer, trapezoids);
    put_shapes(layer, polygons);
  }

  void add_text(Layer layer, Point place, std::string_view text) override {
    begin_element(Record::text, modal_.text_place);
    block_.put_byte(kHasText | kHasLayer | kHasDatatype | place_bits(place, modal_.text_place));
    block_.put_string(legal_text(text));
    block_.put_number(layer.number);
    block_.put_number(layer.datatype);
    end_element(place, modal_.text_place);
  }

  void add_references(std::string_view cell, std::vector<Point> origins) override {
    if (origins.empty()) return;
    const std::uint64_t number = number_of(cell);
    for_each_repetition(origins, [&](Point origin) {
      const bool is_new = changes(modal_.cell, number);
      begin_element(Record::placement, modal_.placement_place);
      block_.put_byte((is_new ? kHasCell | kHasCellNumber : 0) |
                      place_bits(origin, modal_.placement_place) << 1);
      if (is_new) block_.put_number(number);
      end_element(origin, modal_.placement_place);
    });
  }

  void finish() override {
    for (const std::string* name : names_) {
      block_.put_record(Record::cell_name);
      block_.put_string(*name);
      if (block_.size() >= kBlockBytes) close_block();
    }
    close_block();
    constexpr std::size_t kPaddingBytes = 252;  // which make the record 256 long
    file_.put_record(Record::end);
    file_.put_string(std::string(kPaddingBytes, '\0'));
    file_.put_byte(0);  // no signature
    sink_(file_.bytes());
  }

 private:
  struct Modal {
    bool is_relative = false;
    Point shape_place{};
    Point placement_place{};
    Point text_place{};
    std::optional<Layer> layer{};
    std::optional<Coord> width{};
    std::optional<Coord> height{};
    std::optional<std::uint64_t> cell{};
    Contour polygon{};
    std::string repetition{};
  };

  // Larger blocks compress better, and take more memory.
  static constexpr std::size_t kBlockBytes = std::size_t{1} << 20;
  // Longer lists save records, and take more of a reader's memory.
  static constexpr std::size_t kLongestList = 1'000'000;

  template <typename Value>
  static bool changes(std::optional<Value>& modal, Value value) {
    return std::exchange(modal, value) != value;
  }

  std::uint64_t number_of(std::string_view cell) {
    const auto [entry, is_new] = numbers_.try_emplace(std::string(cell), names_.size());
    if (is_new) names_.push_back(&entry->first);
    return entry->second;
  }

  template <typename Form>
  void put_shapes(Layer layer, std::vector<Placed<Form>>& shapes) {
    std::sort(shapes.begin(), shapes.end(),
              [](const auto& a, const auto& b) { return sort_key(a.form) < sort_key(b.form); });
    std::vector<Point> places;
    for (auto next = shapes.begin(); next != shapes.end();) {
      const Form& form = next->form;
      places.clear();
      for (; next != shapes.end() && next->form == form; ++next) places.push_back(next->place);
      for_each_repetition(places, [&](Point place) { put_shape(layer, form, place); });
    }
  }

  // Calls put(place) for each element that is needed, with its repetition ready.
  template <typename Put>
  void for_each_repetition(std::vector<Point>& places, const Put& put) {
    for (const Lattice& lattice : take_worthy_lattices(places)) {
      repetition_.put_lattice(lattice);
      put(lattice.origin);
    }
    if (places.size() > 2) {
      // Lists that run the same way share their steps, so columns must be clearly shorter.
      std::vector<Point> by_columns = places;
      std::sort(by_columns.begin(), by_columns.end());
      if (20 * list_bits(by_columns) < 19 * list_bits(places)) places.swap(by_columns);
    }
    for (std::span<const Point> rest = places; !rest.empty();) {
      // KLayout skips a step of no length, so a place that comes twice starts a new list.
      const auto head = rest.first(std::min(rest.size(), kLongestList));
      const std::size_t count =
          std::min<std::size_t>(std::ranges::adjacent_find(head) - head.begin() + 1, head.size());
      if (count > 1) repetition_.put_list(head.first(count));
      put(head.front());
      rest = rest.subspan(count);
    }
  }

  void put_shape(Layer layer, const BoxedTrapezoid& form, Point place) {
    Record record = form.delta_a == 0 ? Record::trapezoid_b : Record::trapezoid;
    if (form.delta_b == 0) record = form.delta_a == 0 ? Record::rectangle : Record::trapezoid_a;
    const bool is_square = record == Record::rectangle && form.size.x == form.size.y;
    const bool has_width = changes(modal_.width, form.size.x);
    const bool has_height = changes(modal_.height, form.size.y) && !is_square;
    begin_shape(record, layer, place,
                (has_width ? kHasWidth : 0) | (has_height ? kHasHeight : 0) |
                    (is_square ? kIsSquare : 0) | (form.is_upright ? kIsUpright : 0));
    if (has_width) block_.put_number(form.size.x);
    if (has_height) block_.put_number(form.size.y);
    if (form.delta_a != 0) block_.put_signed(form.delta_a);
    if (form.delta_b != 0) block_.put_signed(form.delta_b);
    end_element(place, modal_.shape_place);
  }

  void put_shape(Layer layer, const Contour& form, Point place) {
    const bool has_points = form != modal_.polygon;
    begin_shape(Record::polygon, layer, place, has_points ? kHasPoints : 0);
    if (has_points) block_.put_points(modal_.polygon = form);
    end_element(place, modal_.shape_place);
  }

  void begin_shape(Record record, Layer layer, Point place, unsigned info) {
    const bool has_layer = changes(modal_.layer, layer);
    begin_element(record, modal_.shape_place);
    block_.put_byte(info | place_bits(place, modal_.shape_place) |
                    (has_layer ? kHasLayer | kHasDatatype : 0));
    if (!has_layer) return;
    block_.put_number(layer.number);
    block_.put_number(layer.datatype);
  }

  // From the origin both modes are alike, so a cell of one element needs no switch.
  void begin_element(Record record, Point last) {
    if (last != Point{} && !std::exchange(modal_.is_relative, true)) {
      block_.put_record(Record::xy_relative);
    }
    block_.put_record(record);
  }

  unsigned place_bits(Point place, Point last) const {
    return (place.x != last.x ? kHasX : 0) | (place.y != last.y ? kHasY : 0) |
           (repetition_.size() > 0 ? kHasRepetition : 0);
  }

  void end_element(Point place, Point& last) {
    const Point step = place - std::exchange(last, place);
    if (step.x != 0) block_.put_signed(step.x);
    if (step.y != 0) block_.put_signed(step.y);
    if (repetition_.size() > 0) {
      if (repetition_.bytes() == modal_.repetition) {
        block_.put_byte(static_cast<unsigned>(RepetitionType::reused));
      } else {
        block_.put_bytes(modal_.repetition = repetition_.bytes());
      }
      repetition_.clear();
    }
    if (block_.size() >= kBlockBytes) close_block();
  }

  void close_block() {
    packer_.pack(block_.bytes(), file_);
    block_.clear();
    if (file_.size() < kBlockBytes) return;
    sink_(file_.bytes());
    file_.clear();
  }

  ByteSink sink_;
  RecordBuffer file_;        // what the sink has not had yet
  RecordBuffer block_;       // what is not compressed yet
  RecordBuffer repetition_;  // of the next element; empty if it has none
  BlockPacker packer_;
  Modal modal_;
  std::unordered_map<std::string, std::uint64_t> numbers_;
  std::vector<const std::string*> names_;  // by number
};

}  // namespace
}  // namespace oasis

std::unique_ptr<LayoutWriter> make_oasis_writer(double unit_in_um, ByteSink sink) {
  return std::make_unique<oasis::OasisWriter>(unit_in_um, std::move(sink));
}

}  // namespace eblow::osp::layout
