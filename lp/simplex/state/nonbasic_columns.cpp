#include "lp/simplex/state/nonbasic_columns.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

namespace eblow::lp {
namespace {

template <std::size_t kLength>
using Length = std::integral_constant<std::size_t, kLength>;

// Short lengths come as compile-time constants, which unrolls the inner product.
template <typename AnyLength>
void multiply_columns(std::span<const Col> columns, const Nonzero<Row>* entries, AnyLength length,
                      const IndexedVector<Row, double>& multipliers, SparseVector<Col>& result) {
  for (const Col col : columns) {
    const double sum = dot<Row>({entries, length}, multipliers);
    result.push_if(std::abs(sum) > kNoise, {col, sum});
    entries += length;
  }
}

}  // namespace

void NonbasicColumns::assign(const SparseMatrix<Col, Row>& matrix,
                             const IndexedVector<Col, bool>& included) {
  std::vector<std::size_t> count_of_length;
  for (const Col col : matrix.lines()) {
    count_of_length.resize(std::max(count_of_length.size(), matrix[col].size() + 1));
    ++count_of_length[matrix[col].size()];
  }
  groups_.clear();
  std::vector<GroupId> group_of_length(count_of_length.size());
  for (std::size_t length = 0; length < count_of_length.size(); ++length) {
    if (count_of_length[length] == 0) continue;
    group_of_length[length] = groups_.push_back({length});
    groups_.back().columns.reserve(count_of_length[length]);
    groups_.back().entries.reserve(count_of_length[length] * length);
  }

  places_.clear();
  places_.reserve(matrix.line_count());
  for (const Col col : matrix.lines()) {
    append_to(group_of_length[matrix[col].size()], matrix[col]);
    if (included[col]) toggle(col);
  }
}

void NonbasicColumns::append(Nonzeros<Row> column) {
  const auto group = std::find_if(groups_.begin(), groups_.end(),
                                  [&](const Group& one) { return one.length == column.size(); });
  append_to(group == groups_.end() ? groups_.push_back({column.size()})
                                   : static_cast<GroupId>(group - groups_.begin()),
            column);
}

void NonbasicColumns::append_to(GroupId id, Nonzeros<Row> column) {
  Group& group = groups_[id];
  group.columns.push_back(
      places_.push_back({id, static_cast<std::uint32_t>(group.columns.size())}));
  group.entries.insert(group.entries.end(), column.begin(), column.end());
}

void NonbasicColumns::toggle(Col col) {
  Group& group = groups_[places_[col].group];
  const std::size_t from = places_[col].position;
  const std::size_t border = from < group.included ? --group.included : group.included++;
  if (from == border) return;
  std::swap(places_[col].position, places_[group.columns[border]].position);
  std::swap(group.columns[from], group.columns[border]);
  const auto entries = group.entries.begin() + from * group.length;
  std::swap_ranges(entries, entries + group.length, group.entries.begin() + border * group.length);
}

void NonbasicColumns::multiply(const IndexedVector<Row, double>& multipliers,
                               SparseVector<Col>& result) const {
  result.reset(places_.size());
  for (const Group& group : groups_) {
    const auto run = [&](auto length) {
      multiply_columns(std::span(group.columns).first(group.included), group.entries.data(), length,
                       multipliers, result);
    };
    switch (group.length) {
      case 1:
        run(Length<1>{});
        break;
      case 2:
        run(Length<2>{});
        break;
      case 3:
        run(Length<3>{});
        break;
      case 4:
        run(Length<4>{});
        break;
      default:
        run(group.length);
    }
  }
}

}  // namespace eblow::lp
