#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "osp/check/job_marks.hpp"
#include "osp/formats/common/read_options.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/layout/chip.hpp"
#include "osp/layout/transform.hpp"

namespace eblow::osp::layout::check {

// A placement of a cell named CP_* is one character shot.
inline constexpr std::string_view kCharacterPrefix = "CP_";

// One CP_ cell. Several may show the same character, as where each dose class has its own.
struct CharacterCell {
  std::string name{};
  Geometry openings{};  // merged; their bounds run from (0, 0) to `size`
  Point size{};
  Marks marks{};
};

// Shots in the coordinates of the job's top cell. Each entry is one shot.
struct FoundShots {
  struct Character {
    Point at{};              // the lower-left corner of its openings' bounds
    std::uint32_t cell = 0;  // among FinishedJob::characters()
  };
  // A character shot that no writer can fire: it is turned, mirrored or magnified.
  struct Turned {
    Transform transform{};  // of its cell's openings
    Rect bounds{};
    std::uint32_t cell = 0;
  };

  std::vector<Character> characters{};
  Shapes shaped{};  // as they are in the file: a contour need not be a legal shot
  std::vector<Turned> turned{};

  std::size_t size() const {
    return characters.size() + shaped.rects.size() + shaped.contours.size() + turned.size();
  }
};

// Whether the centre of the bounds lies in the window, which lacks its right and upper sides. So
// windows that tile an area give each shot to one of them.
inline bool holds_centre(const Rect& window, const Rect& bounds) {
  const Point doubled = bounds.low + bounds.high;
  return 2 * window.low.x <= doubled.x && doubled.x < 2 * window.high.x &&
         2 * window.low.y <= doubled.y && doubled.y < 2 * window.high.y;
}

// An exposure job of any maker, format or release, seen through windows. Arrays stay arrays, so it
// takes 10 to 20 bytes for each shot that its file spells out. All of it is safe from any thread.
class FinishedJob {
 public:
  // The shots are the shapes on all datatypes of one layer number: this one, or else the one that
  // has most. Throws InputError for a broken hierarchy or a damaged mark.
  explicit FinishedJob(Library library, std::optional<std::uint16_t> layer_number = {});
  FinishedJob(FinishedJob&&) = default;
  FinishedJob(const FinishedJob&) = delete;

  const Chip& chip() const { return chip_; }
  const std::string& file() const { return chip_.library.file; }
  Length unit() const { return chip_.library.unit; }
  std::uint16_t layer_number() const { return layer_number_; }
  const JobMarks& marks() const { return marks_; }
  // Those that the top cell reaches, and that have openings.
  const std::vector<CharacterCell>& characters() const { return characters_; }

  // Of all shots. Empty if there are none.
  Rect extent() const { return nodes_[chip_.hierarchy.top()].extent; }
  // Exact below 2^53.
  double shot_count() const { return nodes_[chip_.hierarchy.top()].shots; }
  Rect extent_of(CellId cell) const { return nodes_[cell].extent; }
  double shot_count_of(CellId cell) const { return nodes_[cell].shots; }

  Rect bounds_of(const FoundShots::Character& shot) const {
    return {shot.at, shot.at + characters_[shot.cell].size};
  }

  // Both give their shots in an order that depends on the file and the window alone.
  FoundShots shots_touching(const Rect& window) const;
  FoundShots shots_centred_in(const Rect& window) const;  // see holds_centre()
  // Absent if they are more than `most`.
  std::optional<FoundShots> shots_touching(const Rect& window, std::size_t most) const;

  // Windows with equal signatures hold equal shots, relative to their lower-left corners. Empty if
  // it cannot tell.
  std::vector<Coord> signature(const Rect& window) const;

 private:
  // A run of a cell's references, which are sorted so that neighbours stand together.
  static constexpr std::size_t kRun = 16;

  struct Node {
    Rect extent{};
    double shots = 0;
    std::optional<std::uint32_t> character{};
    bool is_rounded = false;  // some placement below it is magnified or oddly turned
    std::vector<const ShapeStore::Block*> blocks{};
    RectTree block_bounds{};
    RectTree run_bounds{};
    RectTree array_bounds{};
  };
  struct Instance {
    CellId cell{};
    Transform transform{};
  };
  class Signer;

  void index_shapes(CellId id);
  void index_placements(CellId id);
  void find_characters();
  Rect bounds_of(const Reference& reference) const;
  // Calls visit(array, part) for what the cell places in a window of its own coordinates, until
  // that returns false. A reference is an array of one.
  template <typename Visit>
  bool for_each_part(CellId id, const Rect& window, const Visit& visit) const;
  Instance element(const Instance& parent, const Array& array, std::int64_t column,
                   std::int64_t row) const;
  bool collect(CellId root, const Rect& window, std::size_t most, FoundShots& found) const;
  void add_character_shot(const Instance& instance, const Rect& window, FoundShots& found) const;

  Chip chip_;
  std::uint16_t layer_number_ = 0;
  JobMarks marks_;
  IndexedVector<PoseId, Transform> poses_;
  IndexedVector<CellId, Node> nodes_;
  std::vector<CharacterCell> characters_;
};

// Throws InputError and Interrupted. The library's warnings are in chip().library.
FinishedJob read_job(const std::string& path, const LayoutReadOptions& options = {},
                     std::optional<std::uint16_t> layer_number = {});

template <typename Visit>
bool FinishedJob::for_each_part(CellId id, const Rect& window, const Visit& visit) const {
  const Cell& cell = chip_.library.cells[id];
  const auto visit_run = [&](std::size_t run) {
    for (std::size_t i = run * kRun; i < std::min((run + 1) * kRun, cell.references.size()); ++i) {
      const Reference& reference = cell.references[i];
      if (touches(bounds_of(reference), window) &&
          !visit(Array{.first = reference}, ArrayPart{{0, 1}, {0, 1}})) {
        return false;
      }
    }
    return true;
  };
  // Row by row unless the array runs along the axes, since only then is a part tight.
  const auto visit_array = [&](std::size_t number) {
    const Array& array = cell.arrays[number];
    const Rect first = bounds_of(array.first);
    const Rect offsets{window.low - first.high, window.high - first.low};
    const ArrayPart part =
        narrowed(array, {{0, array.columns.count}, {0, array.rows.count}}, offsets);
    const auto is_upright = [](Point span) { return span.x == 0 || span.y == 0; };
    if (part.columns.size() == 0 || part.rows.size() == 0) return true;
    if (is_upright(array.columns.span) && is_upright(array.rows.span)) return visit(array, part);
    for (std::int64_t row = part.rows.first; row < part.rows.end; ++row) {
      const ArrayPart line = narrowed(array, {part.columns, {row, row + 1}}, offsets);
      if (line.columns.size() > 0 && line.rows.size() > 0 && !visit(array, line)) return false;
    }
    return true;
  };
  return nodes_[id].run_bounds.for_each_touching(window, visit_run) &&
         nodes_[id].array_bounds.for_each_touching(window, visit_array);
}

}  // namespace eblow::osp::layout::check
