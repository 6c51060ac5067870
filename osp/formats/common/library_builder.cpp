#include "osp/formats/common/library_builder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "lp/support/text.hpp"
#include "osp/formats/common/spelling.hpp"
#include "osp/layout/hierarchy.hpp"

namespace eblow::osp::layout {

std::string decode_name(std::string_view bytes) {
  const bool is_latin1 = !is_utf8(bytes);
  std::string text;
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (code < 0x20 || code == 0x7f || (is_latin1 && code >= 0x80 && code < 0xa0)) {
      text += '_';
    } else if (is_latin1 && code >= 0x80) {
      text += static_cast<char>(0xc0 | code >> 6);
      text += static_cast<char>(0x80 | (code & 0x3f));
    } else {
      text += byte;
    }
  }
  return text;
}

void add_text(Cell& cell, std::string_view text) {
  const bool is_mark = text.starts_with(kMarkPrefix);
  if (!is_mark && !cell.label.empty()) return;
  (is_mark ? cell.marks.emplace_back() : cell.label) = unspell(text).value_or(decode_name(text));
}

LibraryBuilder::LibraryBuilder(const std::string& file, const LayoutReadOptions& options,
                               Locate locate)
    : options_(options), locate_(std::move(locate)), library_{.file = file} {}

void LibraryBuilder::set_unit(double micrometres) {
  // A coarser unit is taken for a damaged file.
  constexpr double kLargestUnit = 100.0 * kTicksPerUnit;
  constexpr double kUnitNoise = 1e-6;  // some tools compute the unit in single precision
  const double ticks = micrometres * kTicksPerUnit;
  const double whole = std::round(ticks);
  if (whole < 1 || whole > kLargestUnit || std::abs(ticks - whole) > kUnitNoise * whole) {
    throw locate_(
        fmt::format("the database unit of {:g} um is not a whole number of picometres up to 100 um",
                    micrometres),
        "save the layout with a unit such as 0.001 um or 0.0001 um");
  }
  library_.unit = Length(std::llround(whole));
}

void LibraryBuilder::warn(const std::string& text) {
  library_.warnings.push_back(library_.file + ": " + text);
}

void LibraryBuilder::note(const OddityLog::Sighting& sighting) {
  if (!sighting.layer || keeps(*sighting.layer)) oddities_.add(cell_id_, sighting);
}

bool LibraryBuilder::keeps(Layer layer) const {
  const LayerFilter& kept = options_.layers;
  return !kept || std::find(kept->begin(), kept->end(), layer) != kept->end();
}

CellId LibraryBuilder::cell_named(std::string_view name) {
  name_.assign(name);
  const auto [known, is_new] = cell_ids_.try_emplace(name_);
  if (is_new) known->second = library_.cells.push_back({.name = decode_name(name)});
  return known->second;
}

CellId LibraryBuilder::new_cell() { return library_.cells.push_back({}); }

void LibraryBuilder::name_cell(CellId id, std::string_view name) {
  Cell& cell = library_.cells[id];
  cell.name = decode_name(name);
  const CellId known = cell_ids_.try_emplace(std::string(name), id).first->second;
  if (known == id) return;
  aliases_[id] = known;
  if (!cell.is_defined) return;
  if (library_.cells[known].is_defined) refuse_second_definition(known);
  std::swap(cell, library_.cells[known]);
}

void LibraryBuilder::begin_cell(CellId id) {
  if (library_.cells[id].is_defined) refuse_second_definition(id);
  cell_id_ = id;
  cell_ = {.name = library_.cells[id].name, .is_defined = true};
  layer_store_ = nullptr;
}

void LibraryBuilder::end_cell() { library_.cells[cell_id_] = std::move(cell_); }

Reference LibraryBuilder::reference(CellId cell, const Pose& pose, Point origin) {
  const auto [known, is_new] = pose_ids_.try_emplace(pose);
  if (is_new) known->second = library_.poses.push_back(pose);
  return {cell, known->second, static_cast<std::int32_t>(origin.x),
          static_cast<std::int32_t>(origin.y)};
}

bool LibraryBuilder::count_shapes(Layer layer, const Rect& box, std::int64_t count) {
  if (layer_count_ == nullptr || layer != layer_) {
    layer_ = layer;
    layer_count_ = &library_.shape_counts[layer];
    is_layer_kept_ = keeps(layer);
    layer_store_ = nullptr;
  }
  *layer_count_ += count;
  cell_.own_bounds.include(box);
  return is_layer_kept_;
}

void LibraryBuilder::store(const Contour& contour) {
  if (layer_store_ == nullptr) layer_store_ = &cell_.shapes[layer_];
  layer_store_->add(contour);
}

CellId LibraryBuilder::store_apart(const Contour& contour) {
  const auto [known, is_new] = shape_cells_.try_emplace({layer_, contour});
  if (is_new) {
    Cell cell{.is_defined = true, .own_bounds = bounds(contour), .is_repeated_shape = true};
    cell.shapes[layer_].add(contour);
    known->second = library_.cells.push_back(std::move(cell));
  }
  return known->second;
}

void LibraryBuilder::add_absolute_path(Layer layer, AbsolutePath path) {
  if (count_shapes(layer, Rect{})) path.kept_layer = layer;
  absolute_paths_[cell_id_].push_back(std::move(path));
}

Library LibraryBuilder::finish() && {
  for (const std::string& text : oddities_.warnings(library_)) warn(text);
  if (!aliases_.empty()) redirect_aliases();
  if (options_.skip_missing_cells) drop_missing_cells();
  if (!absolute_paths_.empty()) draw_absolute_paths(library_, absolute_paths_, options_);
  return std::move(library_);
}

void LibraryBuilder::refuse_second_definition(CellId id) const {
  const std::string& name = library_.cells[id].name;
  throw locate_(fmt::format("{} is defined twice", name.empty() ? "a cell" : "cell " + quote(name)),
                "rename or remove one of the two");
}

void LibraryBuilder::redirect_aliases() {
  const auto redirect = [&](Reference& reference) {
    const auto alias = aliases_.find(reference.cell);
    if (alias != aliases_.end()) reference.cell = alias->second;
  };
  for (Cell& cell : library_.cells) {
    for (Reference& reference : cell.references) redirect(reference);
    for (Array& array : cell.arrays) redirect(array.first);
  }
}

void LibraryBuilder::drop_missing_cells() {
  const std::string missing = describe_missing_cells(library_, library_.cells.ids().to_vector());
  if (missing.empty()) return;
  warn(missing + "; taken as empty");
  const auto is_missing = [&](const Reference& to) { return !library_.cells[to.cell].is_defined; };
  for (Cell& cell : library_.cells) {
    std::erase_if(cell.references, is_missing);
    std::erase_if(cell.arrays, [&](const Array& array) { return is_missing(array.first); });
  }
}

}  // namespace eblow::osp::layout
