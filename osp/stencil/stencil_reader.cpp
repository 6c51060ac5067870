#include "osp/stencil/stencil_reader.hpp"

#include <fmt/core.h>

#include <charconv>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/layout/layer_view.hpp"
#include "osp/layout/workload.hpp"
#include "osp/stencil/marks.hpp"
#include "osp/stencil/stencil_gds.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::string_view kReachNote = "largest pattern in pm: ";
constexpr std::int64_t kMostPlacementsOnAStencil = 1'000'000;
constexpr Coord kAnyShot = std::numeric_limits<std::int32_t>::max();
constexpr double kMostWeightOnAStencil = 2e7;

class StencilReader {
 public:
  StencilReader(const Chip& chip, bool lists_flaws)
      : lists_flaws_(lists_flaws),
        library_(chip.library),
        chip_(chip),
        openings_(chip, kOpeningLayer, kAnyShot) {}

  Stencil read() && {
    if (chip_.hierarchy.placements > kMostPlacementsOnAStencil ||
        openings_.weight() > kMostWeightOnAStencil) {
      refuse(fmt::format("it has more than the limit of {} placements or {:.0f} shapes",
                         kMostPlacementsOnAStencil, kMostWeightOnAStencil),
             "give the layout first, and then the stencil");
    }
    if (!chip_.has_shapes_on(kBoxLayer) && !chip_.has_shapes_on(kOutlineLayer)) {
      refuse(fmt::format("it has no boxes on layer {}, and no outline on {}", to_string(kBoxLayer),
                         to_string(kOutlineLayer)),
             "give the layout first, and then a stencil that 'design' or 'draw --patterns' wrote");
    }
    if (find_mark(marks_of(chip_), kMaskMark)) {
      refuse("it is the enlarged drawing for the stencil maker",
             "give the stencil at the wafer's scale, which lies beside it");
    }
    find_characters();
    if (stencil_.characters.empty() && !openings_.extent().is_empty()) {
      refuse(fmt::format("its openings have no boxes on layer {}", to_string(kBoxLayer)),
             "save the stencil with all its layers");
    }
    if (!lists_flaws_) refuse_if_sketched();
    read_reach();
    find_stray_openings();
    stencil_.outline = LayerView(chip_, kOutlineLayer, kAnyShot).extent();
    stencil_.rules = settings_in(marks_of(chip_), library_.file);
    return std::move(stencil_);
  }

 private:
  struct Visit {
    CellId cell;
    Pose pose;
    Point origin;
  };

  void find_characters() {
    std::vector<Visit> open{{chip_.hierarchy.top(), {}, {}}};
    for (std::size_t next = 0; next < open.size(); ++next) {
      const Visit visit = open[next];
      const Cell& cell = library_.cells[visit.cell];
      if (add_characters_of(visit)) continue;
      for_each_array(cell, [&](const Array& array) {
        for (std::int64_t row = 0; row < array.rows.count; ++row) {
          for (std::int64_t column = 0; column < array.columns.count; ++column) {
            const Point at =
                array.first.origin() + array.columns.offset(column) + array.rows.offset(row);
            open.push_back({array.first.cell, visit.pose * library_.poses[array.first.pose],
                            visit.origin + visit.pose(at)});
          }
        }
      });
    }
  }

  // Returns whether the cell is one character, with all that it places.
  bool add_characters_of(const Visit& visit) {
    const Cell& cell = library_.cells[visit.cell];
    const std::string& name = cell.label.empty() ? cell.name : cell.label;
    const bool is_top = visit.cell == chip_.hierarchy.top();
    const auto found = cell.shapes.find(kBoxLayer);
    if (found == cell.shapes.end()) {
      if (is_top || !cell.shapes.contains(kOpeningLayer) || cell.is_repeated_shape) return false;
      refuse(fmt::format("character {} has no box on layer {}", quote(name), to_string(kBoxLayer)),
             "save the stencil with all its layers");
    }
    const Shapes boxes = found->second.unpack();
    if (!boxes.contours.empty() || !visit.pose.is_regular()) {
      refuse(
          fmt::format("the box of character {} is magnified, or no upright rectangle", quote(name)),
          "undo that change");
    }
    if (boxes.rects.size() == 1 && !is_top && !cell.is_repeated_shape) {
      const Geometry own = mapped(merged(openings_.gather(visit.cell, visit.pose)),
                                  [&](Point point) { return point + visit.origin; });
      add_character(name, visit.pose(boxes.rects[0]) + visit.origin, own);
      return true;
    }
    for (const Rect& own_box : boxes.rects) {
      const Rect box = visit.pose(own_box) + visit.origin;
      add_character(fmt::format("at {}, {}", osp::to_string(library_.unit * box.low.x),
                                osp::to_string(library_.unit * box.low.y)),
                    box, merged(shapes_under(box)));
    }
    return false;
  }

  Geometry merged(const Shapes& shapes) const {
    check_crossings(library_, chip_.top(), shapes);
    return merge(shapes);
  }

  // Those that the beam meets when it is set on the box.
  Shapes shapes_under(const Rect& box) const {
    Shapes shapes = openings_.gather(box);
    std::erase_if(shapes.rects, [&](const Rect& rect) { return !overlaps(rect, box); });
    std::erase_if(shapes.contours, [&](const Contour& contour) {
      if (holds(box, bounds(contour))) return false;
      return !overlaps(bounds(contour), box) ||
             std::ranges::all_of(merged({.contours = {contour}}),
                                 [&](const Polygon& part) { return clip(part, box).empty(); });
    });
    return shapes;
  }

  void add_character(const std::string& name, const Rect& box, const Geometry& own) {
    const Geometry shown = merged(shapes_under(box));
    const Rect extent = bounds(own);
    using enum Stencil::Flaw::Kind;
    const auto flaw = [&](auto kind, const std::string& fault, const std::string& mend) {
      if (!lists_flaws_) refuse(fault, mend);
      stencil_.flaws.push_back({kind, name, box});
    };
    if (!own.empty() && !holds(box, extent)) {
      flaw(outside_box,
           fmt::format("an opening of character {} reaches out of its box", quote(name)),
           "undo the change to it, or draw the stencil again");
    } else if (area(shown) != area(own)) {
      flaw(foreign_opening,
           fmt::format("the box of character {} shows an opening of another", quote(name)),
           "move the two apart, or draw the stencil again from its plan");
    }
    if (own.empty()) return;
    if (encloses_island(own)) {
      flaw(island,
           fmt::format("character {} encloses an island, which would fall out", quote(name)),
           "split it into two characters");
    }
    stencil_.aperture =
        std::max(stencil_.aperture, library_.unit * std::max(box.width(), box.height()));
    stencil_.characters.push_back({name,
                                   mapped(own, [&](Point point) { return point - extent.low; }),
                                   box, extent.low - box.low});
  }

  // An opening within the bounds of a character's pattern is its own, or a flaw.
  void find_stray_openings() {
    if (openings_.extent().is_empty()) return;
    Rects patterns;
    for (const Stencil::Character& character : stencil_.characters) {
      patterns.push_back(bounds(character.openings) + (character.box.low + character.offset));
    }
    const RectTree tree(patterns);
    const auto is_claimed = [&](const Rect& box) {
      return !tree.for_each_touching(
          box, [&](std::size_t, const Rect& pattern) { return !holds(pattern, box); });
    };
    Shapes shapes = openings_.gather(openings_.extent());
    std::erase_if(shapes.rects, is_claimed);
    std::erase_if(shapes.contours, [&](const Contour& one) { return is_claimed(bounds(one)); });
    stencil_.stray_openings = merged(shapes);
  }

  // Flattening takes the characters' names away, but leaves their texts in the top cell.
  void refuse_if_sketched() const {
    const std::string& text = chip_.top().label;
    if (text.starts_with(kReachNote) || text.starts_with(kRectPrefix)) return;
    const Stencil::Character* doubted = nullptr;
    for (const Stencil::Character& character : stencil_.characters) {
      const Geometry& openings = character.openings;
      if (openings.size() > 1 || openings[0].outline.size() != 4 || !is_manhattan(openings)) return;
      if (doubted == nullptr && !character.name.starts_with(kRectPrefix)) doubted = &character;
    }
    if (doubted == nullptr) return;
    refuse(fmt::format("it was drawn without its patterns: character {} is a plain rectangle, like "
                       "all the others",
                       quote(doubted->name)),
           "draw it again with --patterns");
  }

  // The note only guides where curves are cut, so a wrong or missing one costs shots and no more.
  void read_reach() {
    stencil_.reach = stencil_.aperture;
    const std::string& note = chip_.top().label;
    // Without one, it is what the default rules leave, if all patterns fit that.
    const Writer usual = Writer({}).for_stencil(stencil_.aperture, {});
    std::int64_t ticks =
        (stencil_.aperture - usual.least_blank(std::max(library_.unit, nanometre(Unit::um))) * 2)
            .count();
    if (note.starts_with(kReachNote))
      std::from_chars(note.data() + kReachNote.size(), note.data() + note.size(), ticks);
    const auto fits = [&](const Stencil::Character& character) {
      const Point size = bounds(character.openings).high;
      return library_.unit * std::max(size.x, size.y) <= Length(ticks);
    };
    if (ticks > 0 && std::ranges::all_of(stencil_.characters, fits)) stencil_.reach = Length(ticks);
  }

  [[noreturn]] void refuse(const std::string& fault, const std::string& mend) const {
    throw InputError({library_.file}, "this stencil cannot be used: " + fault, mend);
  }

  bool lists_flaws_;
  const Library& library_;
  const Chip& chip_;
  LayerView openings_;
  Stencil stencil_{.file = library_.file, .unit = library_.unit};
};

Stencil read_stencil_in(Library library, bool lists_flaws) {
  std::vector<Library> libraries;
  libraries.push_back(std::move(library));
  return StencilReader(to_chips(std::move(libraries), {}).front(), lists_flaws).read();
}

}  // namespace

std::string reach_note(Length reach) { return fmt::format("{}{}", kReachNote, reach.count()); }

Stencil to_stencil(Library library) { return read_stencil_in(std::move(library), false); }

Stencil survey_stencil(Library library) { return read_stencil_in(std::move(library), true); }

Library read_stencil_layout(const std::string& path, const JobOptions& options,
                            const Control& control) {
  Library library = read_layout(path, {std::vector{kOpeningLayer, kOutlineLayer, kBoxLayer},
                                       options.skip_missing_cells, options.interrupt});
  for (const std::string& warning : library.warnings) control.warn(warning);
  return library;
}

}  // namespace eblow::osp::layout
