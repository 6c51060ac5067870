#include "osp/job/part_format.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <filesystem>
#include <sstream>

#include "lp/support/hash.hpp"
#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/job/field_count.hpp"
#include "osp/layout/varint.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::string_view kPartFormat = "eblow-part";
constexpr std::size_t kLongestHead = 200;
constexpr std::int64_t kFarthestStep = std::int64_t{1} << 33;

std::uint32_t extend_checksum(std::uint32_t checksum, const void* bytes, std::size_t size) {
  return size == 0 ? checksum : crc32_z(checksum, static_cast<const Bytef*>(bytes), size);
}

std::string part_tail(std::uint32_t checksum) { return fmt::format("\nend {:08x}\n", checksum); }

struct Mark {
  std::uint64_t hash = 0;

  void add(std::int64_t number) { hash = extend_hash(hash, number); }
  void add(Point point) {
    add(point.x);
    add(point.y);
  }
  void add(std::string_view text) { add(extend_checksum(0, text.data(), text.size())); }
};

std::uint64_t mark_of(const Chip& chip) {
  Mark mark;
  const Library& library = chip.library;
  mark.add(library.unit.count());
  mark.add(chip.hierarchy.die.low);
  mark.add(chip.hierarchy.die.high);
  for (const Pose& pose : library.poses) {
    mark.add(pose(Point{1 << 20, 0}));
    mark.add(pose(Point{0, 1 << 20}));
  }
  for (const CellId id : chip.hierarchy.cells) {
    mark.add(index(id));
    for (const auto& [layer, shapes] : library.cells[id].shapes) {
      mark.add(Point{layer.number, layer.datatype});
      for (const ShapeStore::Block& block : shapes.blocks()) {
        mark.add(extend_checksum(0, block.bytes.data(), block.bytes.size()));
      }
    }
    for_each_array(library.cells[id], [&](const Array& array) {
      for (const Point point :
           {Point{index(array.first.cell), index(array.first.pose)}, array.first.origin(),
            Point{array.columns.count, array.rows.count}, array.columns.span, array.rows.span}) {
        mark.add(point);
      }
    });
  }
  return mark.hash;
}

std::uint64_t mark_of(const Stencil& stencil) {
  Mark mark;
  mark.add(Point{stencil.unit.count(), stencil.reach.count()});
  for (const Stencil::Character& character : stencil.characters) {
    mark.add(character.name);
    for_each_edge(character.openings, [&](Point, Point to) { mark.add(to); });
  }
  return mark.hash;
}

void put_shots(std::string& bytes, const ShotList& shots) {
  Point last;
  const auto put_step = [&](Point point) { put_point(bytes, point - std::exchange(last, point)); };
  put_number(bytes, std::ssize(shots.character_shots));
  for (const auto& [at, pattern] : shots.character_shots) {
    put_step(at);
    put_number(bytes, pattern);
  }
  put_number(bytes, std::ssize(shots.rects));
  for (const Rect& rect : shots.rects) {
    put_step(rect.low);
    put_step(rect.high);
  }
  put_number(bytes, std::ssize(shots.trapezoids));
  for (const Contour& corners : shots.trapezoids) {
    put_number(bytes, std::ssize(corners));
    for (const Point corner : corners) put_step(corner);
  }
}

std::optional<std::string> find_head_fault(const std::string& line, const PartHead& wanted) {
  std::istringstream words(line);
  std::string format;
  PartHead head;
  words >> format >> head.release >> head.part >> std::hex >> head.layout >> head.stencil >>
      head.options;
  if (format != kPartFormat) return "is not a part";
  if (head.release != wanted.release) return "was made by release " + printable(head.release);
  if (head.part != wanted.part) return "holds part " + printable(head.part);
  if (head.stencil != wanted.stencil) return "was made with another stencil";
  if (head.layout != wanted.layout) return "was made from another layout, or other layers of it";
  if (head.options != wanted.options) return "was made with other options";
  return std::nullopt;
}

}  // namespace

PartHead part_head(const std::vector<LayerWork>& layers, const Stencil& stencil, int number,
                   int count) {
  Mark options;
  for (const LayerWork& work : layers) {
    if (!work.view.recipe().is_plain()) options.add(work.view.description());
    if (counts_fields(work.machine.given())) options.add("fields");
    for (const Point point :
         {Point{work.view.layer().number, work.view.layer().datatype},
          Point{work.writer.max_shot, std::ssize(work.tiling.kinds)},
          Point{work.writer.min_shot, work.writer.tolerance},
          Point{work.writer.min_opening, work.writer.min_bridge},
          Point{work.writer.max_open_area, static_cast<Coord>(work.writer.shot_shapes)},
          Point{work.regions.columns.count(), work.regions.rows.count()}, work.tiling.grid.pitch}) {
      options.add(point);
    }
  }
  return {EBLOW_RELEASE, fmt::format("{}/{}", number, count), mark_of(layers.front().view.chip()),
          mark_of(stencil), options.hash};
}

PartWriter::PartWriter(const PartHead& head, std::function<void(std::string_view)> sink)
    : sink_(std::move(sink)) {
  put(fmt::format("{} {} {} {:016x} {:016x} {:016x}\n", kPartFormat, head.release, head.part,
                  head.layout, head.stencil, head.options));
}

void PartWriter::add(const KindResult& result) {
  std::string bytes;
  for (const std::int64_t shots : result.plain_region_shots) put_number(bytes, shots);
  put_shots(bytes, result.shots.own);
  put_shots(bytes, result.shots.guests);
  put_number(bytes, std::ssize(result.plain_centres));
  Point last;
  for (const Point at : result.plain_centres) put_point(bytes, at - std::exchange(last, at));
  put(bytes);
}

void PartWriter::finish() { sink_(part_tail(checksum_)); }

void PartWriter::put(std::string_view bytes) {
  checksum_ = extend_checksum(checksum_, bytes.data(), bytes.size());
  sink_(bytes);
}

std::optional<std::string> find_part_fault(const std::string& path, const PartHead& wanted) {
  std::error_code error;
  if (!std::filesystem::exists(path, error)) return "is missing";
  const std::size_t tail_size = part_tail(0).size();
  std::string start;
  std::string held;  // the last bytes, which may be the tail
  std::uint32_t checksum = 0;
  try {
    const ByteStream stream = stream_file(path);
    for (std::string_view bytes = stream(); !bytes.empty(); bytes = stream()) {
      start += bytes.substr(0, kLongestHead - start.size());
      held += bytes;
      const std::size_t body = held.size() - std::min(held.size(), tail_size);
      checksum = extend_checksum(checksum, held.data(), body);
      held.erase(0, body);
    }
  } catch (const InputError&) {
    return "cannot be read";
  }
  if (!held.starts_with("\nend ") || held.size() < tail_size) return "is cut short";
  if (auto fault = find_head_fault(start.substr(0, start.find('\n')), wanted)) return fault;
  if (held != part_tail(checksum)) return "is damaged";
  return std::nullopt;
}

PartReader::PartReader(std::string path) : path_(std::move(path)), stream_(stream_file(path_)) {
  while (next_byte() != '\n') {
  }
}

KindResult PartReader::next(std::size_t regions, std::size_t characters) {
  KindResult result;
  for (std::size_t region = 0; region < regions; ++region) {
    result.plain_region_shots.push_back(next_below(kMaxRegionShots.count()));
  }
  result.shots.own = next_shots(characters);
  result.shots.guests = next_shots(characters);
  Point last;
  for (auto count = next_below(kFarthestStep); count > 0; --count) {
    result.plain_centres.push_back(next_after(last));
  }
  return result;
}

ShotList PartReader::next_shots(std::size_t characters) {
  Point last;
  const auto next_point = [&] { return next_after(last); };
  ShotList shots;
  for (auto count = next_below(kFarthestStep); count > 0; --count) {
    shots.character_shots.push_back({next_point(), static_cast<std::int32_t>(next_below(
                                                       static_cast<std::int64_t>(characters)))});
  }
  for (auto count = next_below(kFarthestStep); count > 0; --count) {
    shots.rects.push_back({next_point(), next_point()});
  }
  for (auto count = next_below(kFarthestStep); count > 0; --count) {
    Contour& corners = shots.trapezoids.emplace_back(next_below(5));
    if (corners.size() < 3) refuse();
    for (Point& corner : corners) corner = next_point();
  }
  return shots;
}

Point PartReader::next_after(Point& last) {
  const Point step = take_point([&] { return next_byte(); });
  for (const Coord value : {step.x, step.y, last.x, last.y}) {
    if (value < -kFarthestStep || value > kFarthestStep) refuse();
  }
  return last = last + step;
}

std::int64_t PartReader::next_below(std::int64_t limit) {
  const std::int64_t number = take_number([&] { return next_byte(); });
  if (number < 0 || number >= limit) refuse();
  return number;
}

std::uint8_t PartReader::next_byte() {
  if (unread_.empty()) unread_ = stream_();
  if (unread_.empty()) refuse();
  const auto byte = static_cast<std::uint8_t>(unread_.front());
  unread_.remove_prefix(1);
  return byte;
}

void PartReader::refuse() const {
  throw InputError({path_}, "this part changed while it was joined",
                   "run it again, and then the join");
}

}  // namespace eblow::osp::layout
