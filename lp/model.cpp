#include "lp/model.hpp"

#include <algorithm>
#include <cassert>

#include "lp/deletion.hpp"

namespace eblow::lp {
namespace {

// Sorts by row, adds up repeats and drops zeros.
void normalize(std::vector<Entry>& entries) {
  if (!std::ranges::is_sorted(entries, {}, &Entry::row)) {
    std::ranges::sort(entries, {}, [](const Entry& e) { return std::pair(e.row, e.value); });
  }
  std::size_t kept = 0;
  for (const Entry& entry : entries) {
    if (kept > 0 && entries[kept - 1].row == entry.row) {
      entries[kept - 1].value += entry.value;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
  std::erase_if(entries, [](const Entry& entry) { return entry.value == 0; });
}

}  // namespace

Col Model::add_column(double cost, Bounds bounds, const std::vector<Entry>& entries,
                      std::string name) {
  ColumnData column{cost, bounds, false, entries, std::move(name)};
  normalize(column.entries);
  assert(column.entries.empty() ||
         static_cast<std::size_t>(column.entries.back().row) < row_count());
  return columns_.push_back(std::move(column));
}

Row Model::add_row(Bounds bounds, const std::vector<Term>& terms, std::string name) {
  const Row row = rows_.push_back({bounds, std::move(name)});
  for (const Term& term : terms) {
    std::vector<Entry>& entries = columns_[term.col].entries;
    if (entries.empty() || entries.back().row != row) entries.push_back({row, 0});
    entries.back().value += term.value;
    if (entries.back().value == 0) entries.pop_back();
  }
  return row;
}

void Model::delete_columns(const std::vector<Col>& deleted) { delete_from(columns_, deleted); }

void Model::delete_rows(const std::vector<Row>& deleted) {
  constexpr Row kGone{-1};
  IndexedVector<Row, Row> old_number;
  for (const Row row : rows()) old_number.push_back(row);
  IndexedVector<Row, Row> new_number(row_count(), kGone);
  delete_from(old_number, deleted);
  delete_from(rows_, deleted);
  for (const Row row : rows()) new_number[old_number[row]] = row;
  for (ColumnData& column : columns_) {
    for (Entry& entry : column.entries) entry.row = new_number[entry.row];
    std::erase_if(column.entries, [&](const Entry& entry) { return entry.row == kGone; });
  }
}

void Model::set_coefficient(Row row, Col col, double value) {
  assert(static_cast<std::size_t>(row) < row_count());
  std::vector<Entry>& entries = columns_[col].entries;
  auto place = std::ranges::lower_bound(entries, row, {}, &Entry::row);
  if (place != entries.end() && place->row == row) place = entries.erase(place);
  if (value != 0) entries.insert(place, {row, value});
}

double Model::coefficient(Row row, Col col) const {
  const std::vector<Entry>& entries = columns_[col].entries;
  const auto place = std::ranges::lower_bound(entries, row, {}, &Entry::row);
  return place != entries.end() && place->row == row ? place->value : 0;
}

std::size_t Model::nonzero_count() const {
  std::size_t count = 0;
  for (const ColumnData& column : columns_) count += column.entries.size();
  return count;
}

}  // namespace eblow::lp
