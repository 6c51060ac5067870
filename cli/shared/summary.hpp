#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

namespace eblow::cli {

// "1000 x 1000 um"
std::string describe(osp::Size size, osp::Unit unit);

// "1 character", "2 characters"
std::string count_of(std::size_t count, std::string_view noun);

// "7200 s (2.00 h)"
std::string duration_text(double seconds);

double writing_seconds(osp::Shots shots, double shot_time_ns);

// For output that has no summary: warns of what figures mean if the table is design's.
void warn_if_designed(const osp::Table& table);

// Labelled lines for people to read.
class Summary {
 public:
  explicit Summary(std::optional<double> shot_time_ns = {}) : shot_time_ns_(shot_time_ns) {}
  // Of a plan. If the table is design's, it says so first, and each figure says what it covers.
  Summary(const osp::Table& table, std::optional<double> shot_time_ns);

  void add(std::string_view label, std::string_view value);
  // Each region before and after, with the slowest marked, and an empty line.
  void add_regions(const std::vector<std::string>& labels, const std::vector<osp::Shots>& without,
                   const std::vector<osp::Shots>& with);
  // The slowest region's shots without the stencil and with it.
  void add_shots(osp::Shots without, osp::Shots with);
  // The bound and the gap.
  void add_bound(osp::Shots shots, osp::Shots lower_bound);

  // What a proof about plans is limited to, as the end of a phrase; mostly nothing.
  std::string_view scope() const { return is_designed_ ? " for these characters" : ""; }
  const std::string& text() const { return text_; }

 private:
  std::string with_time(osp::Shots shots) const;

  std::optional<double> shot_time_ns_;
  bool is_designed_ = false;
  std::string text_;
};

}  // namespace eblow::cli
