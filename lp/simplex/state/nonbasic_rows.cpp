#include "lp/simplex/state/nonbasic_rows.hpp"

#include <cmath>
#include <utility>

namespace eblow::lp {
namespace {

// A product keeps a list of the columns that it touches while it has fewer terms than this share
// of all columns. Beyond that, scanning them all is quicker.
constexpr double kSparseShare = 0.4;
constexpr std::int32_t kLeastSpareRoom = 8;

}  // namespace

void NonbasicRows::assign(const SparseMatrix<Col, Row>& matrix, std::size_t row_count,
                          const IndexedVector<Col, bool>& included) {
  IndexedVector<Row, std::int32_t> free_end(row_count, 0);
  for (const auto& [row, value] : matrix.nonzeros()) ++free_end[row];
  length_ = free_end;
  IndexedVector<Row, std::int32_t> room = length_;
  if (keeps_room_) {
    for (std::int32_t& places : room) places += places / 2 + kLeastSpareRoom;
  }
  rows_.assign_lengths(room);

  included_count_.assign(row_count, 0);
  place_in_rows_.resize(matrix.nonzero_count());
  place_in_columns_.resize(rows_.nonzero_count());
  const std::span<Nonzero<Col>> nonzeros = rows_.edit_nonzeros();
  std::int32_t entry = 0;
  for (const Col col : matrix.lines()) {
    const bool is_included = included[col];
    for (const auto& [row, value] : matrix[col]) {
      const std::int32_t place =
          rows_.offset(row) + (is_included ? included_count_[row]++ : --free_end[row]);
      nonzeros[place] = {col, value};
      place_in_rows_[entry] = place;
      place_in_columns_[place] = entry++;
    }
  }
  sums_.assign(matrix.line_count(), 0);
}

void NonbasicRows::append(Nonzeros<Row> column) {
  const Col col = sums_.push_back(0);
  for (const auto& [row, value] : column) {
    if (length_[row] == std::ssize(rows_[row])) {
      keeps_room_ = true;
      return clear();
    }
    const std::int32_t place = rows_.offset(row) + length_[row]++;
    rows_.edit_nonzeros()[place] = {col, value};
    place_in_columns_[place] = static_cast<std::int32_t>(place_in_rows_.size());
    place_in_rows_.push_back(place);
  }
}

void NonbasicRows::move(const SparseMatrix<Col, Row>& matrix, Col col, bool include) {
  const std::span<Nonzero<Col>> nonzeros = rows_.edit_nonzeros();
  std::int32_t entry = matrix.offset(col);
  for (const auto& [row, value] : matrix[col]) {
    const std::int32_t from = place_in_rows_[entry++];
    const std::int32_t border =
        rows_.offset(row) + (include ? included_count_[row]++ : --included_count_[row]);
    std::swap(nonzeros[from], nonzeros[border]);
    std::swap(place_in_columns_[from], place_in_columns_[border]);
    place_in_rows_[place_in_columns_[from]] = from;
    place_in_rows_[place_in_columns_[border]] = border;
  }
}

std::size_t NonbasicRows::multiply(Nonzeros<Row> multipliers, Side side,
                                   SparseVector<Col>& result) {
  std::size_t terms = 0;
  for (const auto& [row, multiplier] : multipliers) terms += part(row, side).size();
  result.reset(sums_.size());
  const auto collect = [&](Col col) {
    const double sum = std::exchange(sums_[col], 0);
    result.push_if(std::abs(sum) > kNoise, {col, sum});
  };

  if (terms >= kSparseShare * sums_.size()) {
    for (const auto& [row, multiplier] : multipliers) {
      add_multiple(part(row, side), multiplier, sums_);
    }
    for (const Col col : sums_.ids()) collect(col);
    return terms;
  }
  // A sum that cancels on the way is listed twice, and is found zero the second time.
  touched_.reset(terms);
  for (const auto& [row, multiplier] : multipliers) {
    for (const auto& [col, value] : part(row, side)) {
      touched_.push_if(sums_[col] == 0, col);
      sums_[col] += multiplier * value;
    }
  }
  for (const Col col : touched_) collect(col);
  return terms;
}

}  // namespace eblow::lp
