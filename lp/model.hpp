#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "lp/support/indexed_vector.hpp"

namespace eblow::lp {

enum class Row : std::int32_t {};
enum class Col : std::int32_t {};

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Bounds {
  double lower = 0;
  double upper = kInfinity;
  bool operator==(const Bounds&) const = default;
};

// One coefficient of a column.
struct Entry {
  Row row{};
  double value = 0;
};

// One coefficient of a row.
struct Term {
  Col col{};
  double value = 0;
};

enum class Sense { minimize, maximize };

// Optimise constant + cost . x, with bounds on each x and on each row's activity.
// Coefficients given twice for one row and column are added up, and zeros are dropped.
class Model {
 public:
  Col add_column(double cost, Bounds bounds, const std::vector<Entry>& entries = {},
                 std::string name = {});
  Row add_row(Bounds bounds, const std::vector<Term>& terms = {}, std::string name = {});

  // The others keep their order, and close up: each one's number falls by the count of those
  // deleted before it. The list may be in any order, and hold repeats.
  void delete_columns(const std::vector<Col>& deleted);
  void delete_rows(const std::vector<Row>& deleted);

  // A value of zero removes the entry.
  void set_coefficient(Row row, Col col, double value);
  void set_cost(Col col, double cost) { columns_[col].cost = cost; }
  void set_bounds(Col col, Bounds bounds) { columns_[col].bounds = bounds; }
  void set_bounds(Row row, Bounds bounds) { rows_[row].bounds = bounds; }
  // The mark is kept for MPS files. The solver relaxes it.
  void set_integer(Col col, bool integer = true) { columns_[col].integer = integer; }
  void set_sense(Sense sense) { sense_ = sense; }
  void set_constant(double constant) { constant_ = constant; }
  void set_name(std::string name) { name_ = std::move(name); }

  std::size_t row_count() const { return rows_.size(); }
  std::size_t column_count() const { return columns_.size(); }
  std::size_t nonzero_count() const;
  IdRange<Row> rows() const { return rows_.ids(); }
  IdRange<Col> columns() const { return columns_.ids(); }

  double cost(Col col) const { return columns_[col].cost; }
  Bounds bounds(Col col) const { return columns_[col].bounds; }
  Bounds bounds(Row row) const { return rows_[row].bounds; }
  std::span<const Entry> entries(Col col) const { return columns_[col].entries; }
  double coefficient(Row row, Col col) const;
  bool is_integer(Col col) const { return columns_[col].integer; }
  // Empty when none was given.
  const std::string& name(Col col) const { return columns_[col].name; }
  const std::string& name(Row row) const { return rows_[row].name; }
  const std::string& name() const { return name_; }
  Sense sense() const { return sense_; }
  double constant() const { return constant_; }

 private:
  struct ColumnData {
    double cost = 0;
    Bounds bounds;
    bool integer = false;
    std::vector<Entry> entries;
    std::string name;
  };
  struct RowData {
    Bounds bounds;
    std::string name;
  };

  IndexedVector<Col, ColumnData> columns_;
  IndexedVector<Row, RowData> rows_;
  Sense sense_ = Sense::minimize;
  double constant_ = 0;
  std::string name_;
};

}  // namespace eblow::lp
