#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lp/io/mps_fields.hpp"
#include "lp/io/mps_file.hpp"
#include "lp/support/name_index.hpp"
#include "lp/support/text.hpp"

namespace eblow::lp {

// Builds a model from the data lines of an MPS file: one function for each section.
// The text that the fields point into must outlive it.
class MpsSections {
 public:
  // `lines` tells where we are, for messages.
  explicit MpsSections(const LineReader& lines) : lines_(lines) {}

  void set_name(std::string_view name) { model().set_name(std::string(name)); }
  void read_first_comment(std::string_view line);
  void read_sense(std::string_view word);
  void read_objective_name(std::string_view name) { objective_name_ = name; }
  void read_row(const Fields& fields);
  // In fixed format, a line without a column's name continues the last column.
  void read_coefficients(Fields& fields, bool name_may_be_blank);
  void read_right_hand_sides(Fields fields);
  void read_ranges(Fields fields);
  void read_bound(Fields fields);
  void end_section();
  MpsFile finish() &&;

  bool knows_row(std::string_view name) const { return rows_.find(name).has_value(); }

 private:
  enum class RowType : std::uint8_t { at_most, at_least, equal };
  struct RowData {
    RowType type = RowType::equal;
    std::optional<double> side{};
    std::optional<double> range{};
    Col last_column{-1};
  };
  struct GivenBounds {
    bool any = false;
    bool lower = false;
    bool opens_below = false;  // a negative UP does, but not a negative UI
  };
  // Of the several sets that RHS, RANGES or BOUNDS may hold, only the first counts.
  struct SetFilter {
    std::string_view first;
    bool warned = false;
  };

  Model& model() { return file_.model; }
  void read_marker(std::string_view kind);
  void start_column(std::string_view name);
  void add_coefficient(std::string_view row_name, std::string_view number);
  template <typename Store>
  void read_row_values(Fields fields, SetFilter& filter, Store store);
  void apply_bound(std::string_view type, Col col, double value);
  bool accepts(SetFilter& filter, std::string_view set);
  void drop_comment(Fields& fields) const;

  Row row_named(std::string_view name) const;
  double number_in(std::string_view text) const;
  void warn(const std::string& text);
  [[noreturn]] void fail(const std::string& fault, const std::string& mend) const;

  const LineReader& lines_;
  MpsFile file_;
  NameIndex<Row> rows_;
  NameIndex<Col> columns_;
  IndexedVector<Row, RowData> row_data_;
  IndexedVector<Col, GivenBounds> given_;
  std::string_view objective_name_;
  bool has_objective_ = false;
  bool comment_says_maximize_ = false;
  bool in_integers_ = false;
  SetFilter side_sets_;
  SetFilter range_sets_;
  SetFilter bound_sets_;

  // The column that is being read; the name is empty if there is none.
  std::string_view column_name_;
  std::optional<double> cost_;
  std::vector<Entry> entries_;
};

}  // namespace eblow::lp
