#include "osp/free/shelves/shelf_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace eblow::osp::free {
namespace {

// The fixed work grows with the number of pieces, and beyond kLinearUpTo with its square root.
constexpr double kStepsPerPiece = 1.7e5;
constexpr double kLinearUpTo = 4000;
// With few pieces a round is quick, and luck decides much of it. So there are several.
constexpr double kPiecesInAllRounds = 400;
constexpr double kMostRounds = 3;
constexpr double kLeastStepsPerPiece = 600;  // a shorter trial says little
// A rough figure, which only decides how a time limit is divided.
constexpr double kStepsPerSecond = 2.5e7;

constexpr double kSurveyShare = 0.12;
constexpr double kRaceShare = 0.33;
constexpr double kFinalShare = 1 - kSurveyShare - kRaceShare;
constexpr std::size_t kShapesPerStage = 6;
constexpr int kFinalCorrections = 4;
// A final stage that would take more of the remaining time than this takes all of it.
constexpr double kLastRunShare = 0.3;

constexpr std::array kStripCounts{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};
constexpr double kShortestShelf = 2;  // in pieces
// Uneven pieces want short shelves. The best number of strips is near this factor times the
// geometric mean of the unevenness and the pieces in a line.
constexpr double kStripFactor = 3.5;
constexpr double kWastePerUnevenness = 2;

// The numbers of shelves that are raced differ by at least this share.
constexpr double kShelfCountStep = 0.003;
// The choice of pieces absorbs most of a misfit between the shelves and the height, but not this.
constexpr double kMisfitLoss = 0.4;

using RatedShape = std::pair<double, ShelfShape>;

std::vector<ShelfShape> lowest_rated_first(std::vector<RatedShape> rated) {
  std::ranges::stable_sort(rated, {}, &RatedShape::first);
  std::vector<ShelfShape> shapes(rated.size());
  std::ranges::transform(rated, shapes.begin(), &RatedShape::second);
  return shapes;
}

// No strip is without a shelf, and no more shelves are needed than there are pieces.
int shelf_count(double wanted, const ShelfShape& shape) {
  const auto pieces = static_cast<double>(shape.stock->pieces().size());
  return std::max(shape.strips, static_cast<int>(std::min(wanted, pieces)));
}

std::vector<ShelfShape> survey_shapes(std::span<const ShelfStock> stocks) {
  std::vector<RatedShape> rated;
  for (const ShelfStock& stock : stocks) {
    const double per_line = static_cast<double>(stock.width()) / stock.mean_core_width();
    const double per_stack = static_cast<double>(stock.height()) / stock.mean_core_height() /
                             (1 + kWastePerUnevenness * stock.unevenness());
    const double likely_strips = kStripFactor * std::sqrt(per_line * stock.unevenness());
    for (const int strips : kStripCounts) {
      if (strips > 1 && per_line / strips < kShortestShelf) break;
      ShelfShape shape{&stock, strips};
      shape.shelves = shelf_count(std::round(per_stack * strips), shape);
      rated.emplace_back(std::abs(std::log(strips / likely_strips)), shape);
    }
  }
  return lowest_rated_first(std::move(rated));
}

// The whole numbers of shelves on either side of what each surveyed shape holds.
std::vector<ShelfShape> race_shapes(std::span<const Trial> survey) {
  std::vector<RatedShape> rated;
  for (const Trial& trial : survey) {
    const ShelfStock& stock = *trial.shape.stock;
    const double stencil_price = stock.area_price() * static_cast<double>(stock.width()) *
                                 static_cast<double>(stock.height());
    const double ideal = trial.shape.shelves / std::max(0.5, trial.settled_height);
    const double step = std::max(1.0, kShelfCountStep * ideal);
    for (const double wanted : {ideal - (step - 1) / 2, ideal + (step + 1) / 2}) {
      ShelfShape shape = trial.shape;
      shape.shelves = shelf_count(wanted, shape);
      shape.core_height = trial.core_height * ideal / shape.shelves;
      const double misfit = std::abs(shape.shelves / ideal - 1);
      rated.emplace_back(trial.promise + kMisfitLoss * misfit * stencil_price, shape);
    }
  }
  return lowest_rated_first(std::move(rated));
}

}  // namespace

ShelfSearch::ShelfSearch(Search& search, const AreaPrices& prices)
    : search_(search),
      stocks_{ShelfStock(search.problem(), prices, Axis::x, search.deadline(), search.random()),
              ShelfStock(search.problem(), prices, Axis::y, search.deadline(), search.random())},
      pieces_(static_cast<double>(stocks_[0].pieces().size())),
      work_(kStepsPerPiece * std::min(pieces_, std::sqrt(pieces_ * kLinearUpTo))) {}

void ShelfSearch::run(double scale) {
  const int rounds = static_cast<int>(std::clamp(kPiecesInAllRounds / pieces_, 1.0, kMostRounds));
  for (int round = 0; round < rounds; ++round) run_round(scale);
}

void ShelfSearch::run_round(double scale) {
  if (search_.should_stop()) return;
  search_.enter_phase("survey");
  const std::vector<Trial> survey = run_stage(survey_shapes(stocks_), kSurveyShare, scale,
                                              {.height = ShelfAnnealer::Height::elastic});
  if (search_.should_stop()) return;
  search_.enter_phase("race");
  const std::vector<Trial> race =
      run_stage(race_shapes(survey), kRaceShare, scale, {.corrections = 1});
  if (search_.should_stop()) return;
  search_.enter_phase("anneal");
  const ShelfShape winner = std::ranges::min(race, {}, &Trial::promise).shape;
  const double time_share = scale * kFinalShare * work_ / affordable_steps();
  run_trials(search_, std::vector(search_.options().replicas, winner),
             {.steps = kFinalShare * work_ / 2,
              .time_share = time_share > kLastRunShare ? 1 : time_share,
              .corrections = kFinalCorrections,
              .are_replicas = true});
}

double ShelfSearch::affordable_steps() const {
  const std::optional<double> seconds = search_.deadline().remaining();
  return seconds ? std::max(1.0, *seconds * kStepsPerSecond) : work_ * search_.options().effort;
}

// Tries the first shapes: an even number, which keeps two threads busy.
std::vector<Trial> ShelfSearch::run_stage(std::vector<ShelfShape> shapes, double share,
                                          double scale, TrialBudget budget) {
  const double affordable = share * affordable_steps() / (kLeastStepsPerPiece * pieces_);
  const auto count = static_cast<std::size_t>(std::clamp<double>(affordable, 2, kShapesPerStage));
  shapes.resize(std::min(shapes.size(), count - count % 2));
  budget.steps = share * work_ / static_cast<double>(shapes.size());
  budget.time_share = share * std::min(1.0, scale * work_ / affordable_steps());
  return run_trials(search_, shapes, budget);
}

}  // namespace eblow::osp::free
