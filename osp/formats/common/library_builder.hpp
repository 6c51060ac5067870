#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>

#include "lp/support/input_error.hpp"
#include "osp/formats/common/absolute_widths.hpp"
#include "osp/formats/common/oddities.hpp"
#include "osp/formats/common/read_options.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// Neither format names an encoding. What is not UTF-8 is taken as Latin-1.
std::string decode_name(std::string_view bytes);

// Keeps a text if it is a mark or the cell's label.
void add_text(Cell& cell, std::string_view text);

// Collects what a reader finds, cell by cell.
class LibraryBuilder {
 public:
  // Makes an error that names the reader's place in its file.
  using Locate = std::function<InputError(const std::string& fault, const std::string& mend)>;

  // `options` must outlive it.
  LibraryBuilder(const std::string& file, const LayoutReadOptions& options, Locate locate);

  void set_unit(double micrometres);
  bool has_unit() const { return library_.unit != Length{}; }
  void warn(const std::string& text);
  // Of the current cell. One on a layer that is not kept is of no concern.
  void note(const OddityLog::Sighting& sighting);
  bool keeps(Layer layer) const;

  std::size_t cell_count() const { return library_.cells.size(); }
  // Makes the cell if it is new.
  CellId cell_named(std::string_view name);
  // For a cell whose name comes later. Two that get the same name become one.
  CellId new_cell();
  void name_cell(CellId id, std::string_view name);
  const std::string& name_of(CellId id) const { return library_.cells[id].name; }
  // To a cell that has ended.
  void add_text_to(CellId id, std::string_view text) { add_text(library_.cells[id], text); }

  void begin_cell(CellId id);
  void end_cell();
  // The one that has begun and not ended.
  Cell& cell() { return cell_; }
  CellId cell_id() const { return cell_id_; }

  // The origin must fit in 32 bits.
  Reference reference(CellId cell, const Pose& pose, Point origin);

  // Counts shapes within `box`, and returns whether their layer is kept. If it is, they are to be
  // stored next.
  bool count_shapes(Layer layer, const Rect& box, std::int64_t count = 1);
  void store(const Contour& contour);
  // A cell with this shape alone, through which arrays can repeat it. Equal shapes share one.
  CellId store_apart(const Contour& contour);
  // One whose width no magnification changes.
  void add_absolute_path(Layer layer, AbsolutePath path);

  Library finish() &&;

 private:
  [[noreturn]] void refuse_second_definition(CellId id) const;
  void redirect_aliases();
  void drop_missing_cells();

  const LayoutReadOptions& options_;
  Locate locate_;
  Library library_;
  std::unordered_map<std::string, CellId> cell_ids_;
  std::map<CellId, CellId> aliases_;
  std::map<Pose, PoseId> pose_ids_;
  std::map<std::pair<Layer, Contour>, CellId> shape_cells_;
  AbsolutePaths absolute_paths_;
  OddityLog oddities_;
  std::string name_;  // a member so that its memory is reused

  CellId cell_id_{};
  Cell cell_;
  // Of the layer last counted, since most shapes lie on the layer of the one before.
  Layer layer_{};
  std::int64_t* layer_count_ = nullptr;
  bool is_layer_kept_ = false;
  ShapeStore* layer_store_ = nullptr;
};

}  // namespace eblow::osp::layout
