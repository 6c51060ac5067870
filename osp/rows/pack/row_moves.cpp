#include "osp/rows/pack/row_moves.hpp"

namespace eblow::osp::rows {
namespace {

// More find more exchanges, and slow each move in long rows.
constexpr int kMostSecondCuts = 40;

Stretch between(int joint, int other) { return {std::min(joint, other), std::max(joint, other)}; }

}  // namespace

StretchExchange best_stretch_exchange(const RowPacking& a, int joint_a, const RowPacking& b,
                                      int joint_b, bool rightwards, const LengthCost& cost,
                                      double tolerance) {
  const double before = cost(a.length()) + cost(b.length());
  // By convexity, the tangent at two even rows lies below the cost of any two.
  const Length even = (a.length() + b.length()) / 2;
  const double most_total =
      2 * even.to_double() + (before + tolerance - 2 * cost(even)) / cost.slope(even);

  StretchExchange best;
  const Joint& at_a = a.joint(joint_a);
  const Joint& at_b = b.joint(joint_b);
  const Length crossed_total = a.length() + b.length() + (at_a.end - at_a.start) +
                               (at_b.end - at_b.start) - std::min(at_a.exit, at_b.entry) -
                               std::min(at_b.exit, at_a.entry);
  if (crossed_total.to_double() > most_total) return best;

  // Returns whether `a` would be the longer.
  const auto consider = [&](int cut_a, int cut_b) {
    const Stretch from_a = between(joint_a, cut_a);
    const Stretch from_b = between(joint_b, cut_b);
    const Length length_a = a.length_with(from_a, b, from_b);
    const Length length_b = b.length_with(from_b, a, from_a);
    if ((length_a + length_b).to_double() <= most_total) {
      const double change = cost(length_a) + cost(length_b) - before;
      if (change < best.change) best = {from_a, from_b, length_a, length_b, change};
    }
    return length_a > length_b;
  };
  const int step = rightwards ? 1 : -1;
  const int end_a = rightwards ? a.size() : 0;
  const int end_b = rightwards ? b.size() : 0;
  if (joint_a != end_a || joint_b != end_b) consider(end_a, end_b);
  bool a_gives = a.length() > b.length();
  for (int cuts = 0, cut_a = joint_a, cut_b = joint_b; cuts < kMostSecondCuts; ++cuts) {
    if (a_gives ? cut_a == end_a : cut_b == end_b) break;
    (a_gives ? cut_a : cut_b) += step;
    a_gives = consider(cut_a, cut_b);
  }
  return best;
}

Replacement best_replacement(const StencilRows& rows, StencilRow row, std::optional<Item> leaving,
                             std::optional<Item> coming) {
  const Stretch removed = leaving ? rows.seat(*leaving).stretch() : Stretch{};
  return {row, leaving, coming,
          coming ? rows[row].best_insertion(rows.problem().box(*coming), removed)
                 : Insertion{0, rows[row].length_without(removed)}};
}

void apply(StencilRows& rows, std::initializer_list<Replacement> replacements) {
  for (const Replacement& one : replacements) {
    if (one.leaving) rows.remove(*one.leaving);
  }
  for (const Replacement& one : replacements) {
    if (one.coming) rows.insert(one.row, one.insertion.joint, *one.coming);
    assert(rows[one.row].length() == one.insertion.length);
  }
}

}  // namespace eblow::osp::rows
