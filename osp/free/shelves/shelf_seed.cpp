#include "osp/free/shelves/shelf_seed.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace eblow::osp::free {
namespace {

// The range of the price of height, relative to the LP's, and the steps of the search in it.
constexpr double kLeastSeedTilt = 0.3;
constexpr double kMostSeedTilt = 3;
constexpr int kTiltBisections = 7;

constexpr double kLevelEnough = 0.1;  // of a shelf's height

struct DraftShelf {
  std::vector<PieceId> pieces;
  Frame frame;
};

template <typename Value>
Value quantile(std::vector<Value> values, double share) {
  if (values.empty()) return {};
  const auto chosen =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, chosen);
  return *chosen;
}

std::vector<Frame> even_strips(const ShelfStock& stock, int count) {
  std::vector<Level> blanks;
  for (const PieceId id : IdRange<PieceId>(stock.prices().fitting)) {
    blanks.insert(blanks.end(), {stock[id].sides.before, stock[id].sides.after});
  }
  const auto seam =
      static_cast<Level>(std::min<Steps>(quantile(blanks, 0.5), stock.width() / (4 * count)));
  const Steps clear = stock.width() - Steps{seam} * (count - 1);
  std::vector<Frame> strips(count, Frame{clear / count, {seam, seam}});
  strips.front().bands.before = 0;
  strips.back().bands.after = 0;
  strips.back().clear += clear % count;
  return strips;
}

// The first of the ranking that fill this length, and all that are required.
std::vector<PieceId> filling(const ShelfStock& stock, std::vector<PieceId> ranking, double length) {
  std::size_t count = 0;
  while (count < ranking.size() && (length > 0 || stock[ranking[count]].is_required)) {
    length -= stock[ranking[count++]].core_width();
  }
  ranking.resize(count);
  return ranking;
}

// Annealing is slow to turn a whole shelf of high pieces into one of low pieces. So the price of
// height is tilted here until the choice has the height that the shelves can hold.
std::vector<PieceId> choose_pieces(const ShelfShape& shape, double length) {
  const ShelfStock& stock = *shape.stock;
  std::vector<PieceId> ranking = stock.pieces().ids().to_vector();
  std::vector<PieceId> chosen = filling(stock, ranking, length);
  double low = kLeastSeedTilt;
  double high = kMostSeedTilt;
  IndexedVector<PieceId, double> scores(ranking.size());
  for (int step = 0; shape.core_height && step < kTiltBisections; ++step) {
    const double tilt = std::sqrt(low * high);
    for (const PieceId id : ranking) {
      scores[id] = stock.value(id) / stock[id].core_width() -
                   tilt * stock.area_price() * stock[id].core_height();
    }
    std::ranges::stable_sort(ranking, std::greater{}, [&](PieceId id) { return scores[id]; });
    chosen = filling(stock, ranking, length);
    (stock.mean_core_height(chosen) > *shape.core_height ? low : high) = tilt;
  }
  return chosen;
}

// A frame that holds most of the pieces.
Frame typical_frame(const ShelfStock& stock, std::span<const PieceId> pieces) {
  const auto typical = [&](double share, const auto& measure) {
    std::vector<decltype(measure(Piece{}))> values;
    for (const PieceId id : pieces) values.push_back(measure(stock[id]));
    return quantile(std::move(values), share);
  };
  const Blanks bands{typical(0.4, [](const Piece& piece) { return piece.ends.before; }),
                     typical(0.4, [](const Piece& piece) { return piece.ends.after; })};
  return {typical(0.6, [&](const Piece& piece) { return piece.clear_height(bands); }), bands};
}

// Cuts the chosen pieces into equally long runs of like height.
std::vector<DraftShelf> draft_shelves(const ShelfStock& stock, std::span<const PieceId> chosen,
                                      int count) {
  IndexedVector<PieceId, std::uint8_t> is_chosen(stock.pieces().size());
  double length = 0;
  for (const PieceId id : chosen) {
    is_chosen[id] = 1;
    length += stock[id].core_width();
  }
  std::vector<DraftShelf> drafts(count);
  double start = 0;
  for (const PieceId id : stock.kinships().front()) {
    if (is_chosen[id] == 0) continue;
    const double middle = start + stock[id].core_width() / 2;
    drafts[std::min(count - 1, static_cast<int>(middle / length * count))].pieces.push_back(id);
    start += stock[id].core_width();
  }
  for (DraftShelf& draft : drafts) draft.frame = typical_frame(stock, draft.pieces);
  return drafts;
}

// Shelf i belongs to strip i mod `strips`, so each strip has all kinds. Exchanges between the
// highest and the lowest stack then even out the heights.
void level_stacks(std::vector<DraftShelf>& drafts, std::size_t strips) {
  std::vector<double> heights(strips);
  for (std::size_t i = 0; i < drafts.size(); ++i) heights[i % strips] += drafts[i].frame.core();
  for (std::size_t exchanges = 0; exchanges < drafts.size(); ++exchanges) {
    const std::size_t highest = std::ranges::max_element(heights) - heights.begin();
    const std::size_t lowest = std::ranges::min_element(heights) - heights.begin();
    const double gap = heights[highest] - heights[lowest];
    std::pair<std::size_t, std::size_t> best;
    double best_shift = 0;
    for (std::size_t from = highest; from < drafts.size(); from += strips) {
      for (std::size_t to = lowest; to < drafts.size(); to += strips) {
        const double shift = drafts[from].frame.core() - drafts[to].frame.core();
        if (std::abs(gap - 2 * shift) >= std::abs(gap - 2 * best_shift)) continue;
        best = {from, to};
        best_shift = shift;
      }
    }
    if (gap < kLevelEnough * drafts[highest].frame.core() || best_shift == 0) return;
    std::swap(drafts[best.first], drafts[best.second]);
    heights[highest] -= best_shift;
    heights[lowest] += best_shift;
  }
}

}  // namespace

ShelfLayout seed_layout(const ShelfShape& shape) {
  const ShelfStock& stock = *shape.stock;
  const std::vector<Frame> strips = even_strips(stock, shape.strips);
  const double length = static_cast<double>(stock.width()) / shape.strips * shape.shelves;
  const double usable = length * (1 - stock.unevenness());
  std::vector<DraftShelf> drafts =
      draft_shelves(stock, choose_pieces(shape, usable), shape.shelves);
  level_stacks(drafts, strips.size());

  const auto overdraft = static_cast<Steps>(shape.overdraft * static_cast<double>(stock.height()));
  ShelfLayout layout(stock, strips, stock.height() + overdraft);
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    layout.add_shelf(static_cast<StripId>(i % strips.size()), drafts[i].frame, drafts[i].pieces);
  }
  layout.restack();
  return layout;
}

}  // namespace eblow::osp::free
