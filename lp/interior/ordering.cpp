#include "lp/interior/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/linalg/count_buckets.hpp"

namespace eblow::lp {
namespace {

// A row with more neighbours than this times the root of the number of rows goes last unasked: it
// would take part in nearly every step.
constexpr double kCrowdedRow = 10;
// For each entry that a front updates: the work for each of the front's rows, and that of finding
// the entry's place.
constexpr double kWorkPerProduct = 0.055;
constexpr double kWorkPerScatter = 0.7;
constexpr std::size_t kWorkPerVisit = 3;

double front_work(double width, double border) {
  const double height = width + border;
  return kWorkPerProduct * (height * height * height - border * border * border) / 6 +
         kWorkPerScatter * height * height / 2;
}

// An eliminated row stands for the clique that it leaves among its neighbours. Rows with the same
// neighbours and cliques are merged, and `weight` counts them.
class QuotientGraph {
 public:
  explicit QuotientGraph(Neighbours neighbours) : nodes_(neighbours.size()) {
    const double crowded = kCrowdedRow * std::sqrt(nodes_.size());
    for (const Row row : nodes_.ids()) {
      if (neighbours[row].size() > crowded) last_rows_.push_back(row);
      nodes_[row].weight = neighbours[row].size() > crowded ? 0 : 1;
    }
    rows_left_ = std::ssize(nodes_) - std::ssize(last_rows_);
    by_score_.reset(nodes_.size(), nodes_.size());
    for (const Row row : nodes_.ids()) {
      Node& node = nodes_[row];
      if (node.weight == 0) continue;
      node.members = {row};
      node.neighbours = std::move(neighbours[row]);
      std::erase_if(node.neighbours, [&](Row other) { return nodes_[other].weight == 0; });
      node.degree = static_cast<std::int32_t>(node.neighbours.size());
      by_score_.insert(row, node.degree);
    }
  }

  std::optional<Fronts> eliminate_all(Monitor& monitor) && {
    while (rows_left_ > 0) {
      while (!by_score_.is_member(by_score_.first(least_score_))) ++least_score_;
      eliminate(by_score_.first(least_score_));
      if (monitor.should_stop(kWorkPerVisit * std::exchange(visits_, 0))) return std::nullopt;
    }
    if (last_rows_.empty()) return std::move(fronts_);
    for (Front& front : fronts_) {
      if (front.parent == kNoFront) front.parent = static_cast<FrontId>(fronts_.size());
      front.border += std::min(front.border, std::ssize(last_rows_));
    }
    fronts_.push_back({std::move(last_rows_)});
    return std::move(fronts_);
  }

 private:
  struct Node {
    std::int32_t weight = 0;  // 0 once it is eliminated or merged
    std::int32_t degree = 0;  // from above, by weight
    std::int64_t mark = 0;
    std::vector<Row> neighbours;
    std::vector<FrontId> cliques;
    std::vector<Row> members;
  };
  struct Clique {
    std::int32_t weight = 0;
    std::int32_t outside = 0;  // the weight that is not in the newest clique
    std::int64_t mark = 0;
    std::vector<Row> rows;
  };

  void eliminate(Row pivot) {
    by_score_.remove(pivot);
    const FrontId id = fronts_.push_back({});
    join_front(pivot, id);
    std::vector<Row> clique = gather_clique(pivot, id);
    measure_older_cliques(clique);
    hashes_.clear();
    for (const Row row : clique) update_node(row, id);
    merge_twins();
    std::erase_if(clique, [&](Row row) { return nodes_[row].weight == 0; });
    std::int32_t weight = 0;
    for (const Row row : clique) weight += nodes_[row].weight;
    for (const Row row : clique) score(row, weight);
    fronts_[id].border = weight;
    cliques_.push_back({weight, 0, 0, std::move(clique)});
  }

  void join_front(Row row, FrontId id) {
    Node& node = nodes_[row];
    rows_left_ -= std::exchange(node.weight, 0);
    fronts_[id].rows.insert(fronts_[id].rows.end(), node.members.begin(), node.members.end());
  }

  void absorb(FrontId older, FrontId id) {
    fronts_[older].parent = id;
    cliques_[older].rows = {};
  }
  bool is_absorbed(FrontId id) const { return fronts_[id].parent != kNoFront; }

  std::vector<Row> gather_clique(Row pivot, FrontId id) {
    std::vector<Row> clique;
    ++mark_;
    const auto take = [&](const std::vector<Row>& rows) {
      visits_ += rows.size();
      for (const Row row : rows) {
        if (nodes_[row].weight == 0 || std::exchange(nodes_[row].mark, mark_) == mark_) continue;
        clique.push_back(row);
        by_score_.remove(row);
      }
    };
    take(nodes_[pivot].neighbours);
    for (const FrontId older : nodes_[pivot].cliques) {
      if (is_absorbed(older)) continue;
      take(cliques_[older].rows);
      absorb(older, id);
    }
    return clique;
  }

  void measure_older_cliques(const std::vector<Row>& clique) {
    for (const Row row : clique) {
      for (const FrontId id : nodes_[row].cliques) {
        Clique& older = cliques_[id];
        if (std::exchange(older.mark, mark_) != mark_) older.outside = older.weight;
        older.outside -= nodes_[row].weight;
      }
    }
  }

  // Leaves the degree without the new clique's part. A row with nothing outside it goes at once.
  void update_node(Row row, FrontId id) {
    Node& node = nodes_[row];
    std::int64_t outside = 0;
    std::uint64_t hash = 0;
    visits_ += 2 * node.cliques.size() + node.neighbours.size() + 8;
    std::erase_if(node.cliques, [&](FrontId older) {
      if (!is_absorbed(older) && cliques_[older].outside == 0) absorb(older, id);
      if (is_absorbed(older)) return true;
      outside += cliques_[older].outside;
      hash += index(older);
      return false;
    });
    std::erase_if(node.neighbours, [&](Row other) {
      if (nodes_[other].weight == 0 || nodes_[other].mark == mark_) return true;
      outside += nodes_[other].weight;
      hash += index(other);
      return false;
    });
    if (outside == 0) return join_front(row, id);
    node.degree = static_cast<std::int32_t>(std::min<std::int64_t>(node.degree, outside));
    node.cliques.push_back(id);
    hashes_.emplace_back(hash, row);
  }

  // All lists keep one order, that in which they were made, so equal sets are equal lists.
  void merge_twins() {
    std::ranges::sort(hashes_);
    for (auto first = hashes_.begin(); first != hashes_.end(); ++first) {
      Node& node = nodes_[first->second];
      for (auto next = first + 1;
           node.weight > 0 && next != hashes_.end() && next->first == first->first; ++next) {
        Node& twin = nodes_[next->second];
        if (twin.weight == 0 || twin.cliques != node.cliques ||
            twin.neighbours != node.neighbours) {
          continue;
        }
        node.weight += twin.weight;
        node.members.insert(node.members.end(), twin.members.begin(), twin.members.end());
        twin = {};
      }
    }
  }

  // The root of the fill for each of its rows, which is like a degree. The new clique needs none.
  void score(Row row, std::int32_t clique_weight) {
    Node& node = nodes_[row];
    const std::int64_t inside = clique_weight - node.weight;
    node.degree =
        static_cast<std::int32_t>(std::min(node.degree + inside, rows_left_ - node.weight));
    const double fill = (1.0 * node.degree * node.degree - 1.0 * inside * inside) / node.weight;
    const auto rounded = static_cast<std::int32_t>(std::sqrt(fill));
    by_score_.insert(row, rounded);
    least_score_ = std::min(least_score_, rounded);
  }

  IndexedVector<Row, Node> nodes_;
  IndexedVector<FrontId, Clique> cliques_;
  Fronts fronts_;
  std::vector<Row> last_rows_;
  CountBuckets<Row> by_score_;
  std::vector<std::pair<std::uint64_t, Row>> hashes_;
  std::int32_t least_score_ = 0;
  std::int64_t rows_left_ = 0;
  std::int64_t mark_ = 0;
  std::size_t visits_ = 0;
};

// A front joins its parent where the zeros that it gains cost less than scattering its update.
Fronts amalgamated(Fronts fronts) {
  IndexedVector<FrontId, FrontId> new_id(fronts.size(), kNoFront);
  Fronts kept;
  for (const FrontId id : fronts.ids()) {
    Front& front = fronts[id];
    if (front.parent != kNoFront) {
      Front& parent = fronts[front.parent];
      const double width = front.rows.size();
      const double growth = front_work(width + parent.rows.size(), parent.border) -
                            front_work(parent.rows.size(), parent.border);
      if (growth < front_work(width, front.border)) {
        if (parent.rows.size() < front.rows.size()) std::swap(parent.rows, front.rows);
        parent.rows.insert(parent.rows.end(), front.rows.begin(), front.rows.end());
        continue;
      }
    }
    new_id[id] = kept.push_back({std::move(front.rows), front.border, front.parent});
  }
  for (std::size_t i = fronts.size(); i-- > 0;) {
    const auto id = static_cast<FrontId>(i);
    if (new_id[id] == kNoFront) new_id[id] = new_id[fronts[id].parent];
  }
  for (Front& front : kept) {
    if (front.parent != kNoFront) front.parent = new_id[front.parent];
  }
  return kept;
}

}  // namespace

double factorization_work(const Fronts& fronts) {
  double work = 0;
  for (const Front& front : fronts) work += front_work(front.rows.size(), front.border);
  return work;
}

std::optional<Fronts> order_for_elimination(Neighbours neighbours, Monitor& monitor) {
  std::optional<Fronts> fronts = QuotientGraph(std::move(neighbours)).eliminate_all(monitor);
  if (!fronts) return std::nullopt;
  return amalgamated(std::move(*fronts));
}

}  // namespace eblow::lp
