#include "osp/design/learn/contest.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <memory>
#include <queue>

#include "osp/fracture/bars.hpp"
#include "osp/job/match/soft_cover.hpp"

namespace eblow::osp::design {
namespace {

constexpr int kSoftParses = 3;
constexpr int kFirmParses = 3;
constexpr int kFirstSoftSteps = 12;
constexpr int kSoftSteps = 3;
// Charging is meant to leave a surplus, from which the withdrawals choose by true losses.
constexpr double kSurplus = 1.6;
constexpr double kChargedPriceShare = 0.4;
constexpr double kLeastShareOfPrice = 0.125;  // that its uses pay, for a glyph to count as in use
constexpr double kMemory =
    0.3;  // the share of its earlier uses that a glyph is still credited with
constexpr std::size_t kUsesTried = 8;

class Contest {
 public:
  Contest(const Sample& sample, const Pool& pool, const std::vector<Point>& solids,
          const Housing& housing, const Market& market, const Poll& poll)
      : sample_(sample),
        glyphs_(pool.glyphs()),
        solids_(solids),
        housing_(housing),
        market_(market),
        poll_(poll),
        credited_uses_(pool.uses()),
        is_in_(glyphs_.size(), true),
        arenas_(sample.patches.size()),
        places_(glyphs_.size()) {
    for_each_patch([&](std::size_t patch) {
      RectCutter cutter(housing.optics().max_shot, solids);
      arenas_[patch] = std::make_unique<Arena>(
          pose_cover_problem(sample.patches[patch].field, glyphs_, housing.optics().reach, cutter),
          glyphs_.size(), housing.optics().reach);
    });
  }

  // Returns the price that it ends with, which falls while the glyphs in use take less than `area`.
  double charge_softly(double area) {
    double price = kChargedPriceShare * market_.area_price;
    for (int parse = 1; parse <= kSoftParses; ++parse) {
      set_charges(price);
      for_each_patch([&](std::size_t patch) {
        Arena& arena = *arenas_[patch];
        for (int step = 0; step < (parse == 1 ? kFirstSoftSteps : kSoftSteps); ++step) {
          arena.soft.step(arena.packing.charges(), static_cast<double>(parse) / kSoftParses);
        }
      });
      const std::vector<double> uses = count_soft_uses();
      credit(uses);
      double taken = 0;
      for (std::size_t glyph = 0; glyph < uses.size(); ++glyph) {
        if (kLeastShareOfPrice * price * area_of(glyph) < uses[glyph]) taken += area_of(glyph);
      }
      price *= std::clamp(taken / area, 0.5, 1.0);
    }
    return price;
  }

  // A soft cover shares an array out among all the glyphs that could tile it. A real one chooses.
  void charge_firmly(double price) {
    std::vector<double> uses;
    for (int parse = 1; parse <= kFirmParses; ++parse) {
      set_charges(price);
      parse_anew(kSoftSteps, parse == kFirmParses ? 2 : 1);
      uses = count_uses();
      credit(uses);
    }
    for (std::size_t glyph = 0; glyph < uses.size(); ++glyph) is_in_[glyph] = uses[glyph] > 0;
    set_charges(0);
    for_each_patch([&](std::size_t patch) { arenas_[patch]->packing.improve(2); });
  }

  void withdraw_down_to(double area) {
    for (std::uint32_t patch = 0; patch < arenas_.size(); ++patch) {
      const auto& matches = arenas_[patch]->problem.matches;
      for (std::uint32_t match = 0; match < matches.size(); ++match) {
        if (is_in_[matches[match].stamp.glyph])
          places_[matches[match].stamp.glyph].push_back({patch, match});
      }
    }
    // Losses mostly rise as others leave, so an old figure is nearly a bound.
    std::priority_queue<std::pair<double, std::int32_t>> queue;
    const auto need = [&](std::int32_t glyph) {
      return -weighted(savings_of(glyph)) / area_of(glyph);
    };
    double taken = 0;
    for (std::int32_t glyph = 0; glyph < std::ssize(glyphs_); ++glyph) {
      if (!is_in_[glyph]) continue;
      queue.emplace(need(glyph), glyph);
      taken += area_of(glyph);
    }
    while (!queue.empty() && (taken > area || queue.top().first >= 0)) {
      const auto [before, glyph] = queue.top();
      queue.pop();
      const double now = need(glyph);
      if (now < before && ((!queue.empty() && now < queue.top().first) || taken <= area)) {
        queue.emplace(now, glyph);
        continue;
      }
      withdraw(glyph);
      taken -= area_of(glyph);
    }
  }

  void parse_anew(int steps, int passes) {
    for_each_patch([&](std::size_t patch) {
      Arena& arena = *arenas_[patch];
      for (int step = 0; step < steps; ++step) arena.soft.step(arena.packing.charges(), 1);
      arena.packing.fill_greedily(arena.soft.shares());
      for (int pass = 0; pass < passes; ++pass) arena.packing.improve(pass);
    });
  }

  Parse result() {
    Parse parse{.covers = std::vector<Cover>(arenas_.size())};
    const std::vector<double> uses = count_uses();
    std::vector<std::int32_t> numbers(glyphs_.size());
    for (std::int32_t glyph = 0; glyph < std::ssize(glyphs_); ++glyph) {
      if (uses[glyph] == 0) continue;
      numbers[glyph] = static_cast<std::int32_t>(parse.candidates.size());
      parse.candidates.push_back({glyphs_[glyph], uses[glyph], savings_of(glyph)});
    }
    for_each_patch([&](std::size_t patch) {
      const auto& [problem, soft, packing] = *arenas_[patch];
      Cover& cover = parse.covers[patch];
      for (const std::uint32_t match : packing.chosen()) {
        const Stamp& stamp = problem.matches[match].stamp;
        if (uses[stamp.glyph] > 0) cover.stamps.push_back({stamp.at, numbers[stamp.glyph]});
      }
      RectCutter cutter(housing_.optics().max_shot, solids_);
      cover.shaped = left_over(sample_.patches[patch].field, problem, packing);
      Rects& bars = cover.shaped.bars;
      bars = cut_into_bars(bars, cutter);
      bars = set_rails_apart(bars, housing_.optics().reach, cutter);
    });
    return parse;
  }

 private:
  struct Arena {
    Arena(CoverProblem posed, std::size_t glyphs, Coord reach)
        : problem(std::move(posed)), soft(problem), packing(problem, glyphs, reach) {}
    CoverProblem problem;
    SoftCover soft;
    Packing packing;
  };
  struct Place {
    std::uint32_t patch;
    std::uint32_t match;
  };

  // The largest go first, so that the threads end together.
  template <typename Work>
  void for_each_patch(const Work& work) {
    std::vector<std::size_t> order = IdRange<std::size_t>(arenas_.size()).to_vector();
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t patch) {
      return arenas_[patch] ? arenas_[patch]->problem.members.size()
                            : sample_.patches[patch].field.bars.size();
    });
    std::atomic<std::size_t> next = 0;
    tbb::parallel_for(
        std::size_t{0}, order.size(),
        [&](std::size_t) {
          poll_();
          work(order[next++]);
        },
        tbb::simple_partitioner());
  }

  // Calls work(number) for places that are sorted by patch: in turn within a patch, and patches
  // side by side.
  template <typename Work>
  static void for_each_place(const std::vector<Place>& places, const Work& work) {
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (i == 0 || places[i].patch != places[i - 1].patch) starts.push_back(i);
    }
    starts.push_back(places.size());
    tbb::parallel_for(std::size_t{1}, starts.size(), [&](std::size_t run) {
      for (std::size_t i = starts[run - 1]; i < starts[run]; ++i) work(i);
    });
  }

  double area_of(std::size_t glyph) const { return housing_.area(glyphs_[glyph].size); }

  double weighted(const std::vector<double>& by_region) const {
    return std::inner_product(by_region.begin(), by_region.end(), market_.region_weights.begin(),
                              0.0);
  }

  void credit(const std::vector<double>& uses) {
    for (std::size_t glyph = 0; glyph < uses.size(); ++glyph) {
      credited_uses_[glyph] = kMemory * credited_uses_[glyph] + (1 - kMemory) * uses[glyph];
    }
  }

  void set_charges(double area_price) {
    for (std::int32_t glyph = 0; glyph < std::ssize(glyphs_); ++glyph) {
      const double charge = 1 + area_price * area_of(glyph) / (credited_uses_[glyph] + 1e-9);
      for (const auto& arena : arenas_) {
        arena->packing.set_charge(glyph,
                                  is_in_[glyph] ? static_cast<float>(charge) : Packing::kBanned);
      }
    }
  }

  std::vector<double> count_uses() const {
    std::vector<double> uses(glyphs_.size());
    for (std::size_t i = 0; i < arenas_.size(); ++i) {
      const Patch& patch = sample_.patches[i];
      for (const std::uint32_t match : arenas_[i]->packing.chosen()) {
        const Stamp& stamp = arenas_[i]->problem.matches[match].stamp;
        uses[stamp.glyph] += patch.count * market_.importance(patch, stamp.at);
      }
    }
    return uses;
  }

  std::vector<double> count_soft_uses() {
    std::vector<std::vector<double>> in_patch(arenas_.size(), std::vector<double>(glyphs_.size()));
    for_each_patch([&](std::size_t i) {
      const auto& [problem, soft, packing] = *arenas_[i];
      for (std::size_t match = 0; match < problem.matches.size(); ++match) {
        const float share = std::min(soft.shares()[match], 1.0F);
        const Stamp& stamp = problem.matches[match].stamp;
        if (share > 1e-3F)
          in_patch[i][stamp.glyph] += share * market_.importance(sample_.patches[i], stamp.at);
      }
    });
    std::vector<double> uses(glyphs_.size());
    for (std::size_t i = 0; i < arenas_.size(); ++i) {
      for (std::size_t glyph = 0; glyph < uses.size(); ++glyph)
        uses[glyph] += sample_.patches[i].count * in_patch[i][glyph];
    }
    return uses;
  }

  // In each region.
  std::vector<double> savings_of(std::int32_t glyph) {
    poll_();
    std::vector<Place> uses;
    std::vector<double> savings(market_.region_weights.size());
    for (const Place place : places_[glyph]) {
      const auto& [problem, soft, packing] = *arenas_[place.patch];
      const Patch& patch = sample_.patches[place.patch];
      if (!packing.is_chosen(place.match) || !patch.counts(problem.matches[place.match].stamp.at))
        continue;
      uses.push_back(place);
      for (const auto& [region, share] : patch.regions_at(problem.matches[place.match].stamp.at)) {
        savings[region] += patch.count * share;
      }
    }
    std::vector<Place> tried(std::min(uses.size(), kUsesTried));
    for (std::size_t i = 0; i < tried.size(); ++i) {
      tried[i] = uses[(2 * i + 1) * uses.size() / (2 * tried.size())];
    }
    std::vector<double> losses(tried.size());
    for_each_place(tried, [&](std::size_t i) {
      const Packing::Withdrawal withdrawal =
          arenas_[tried[i].patch]->packing.try_withdrawal(tried[i].match);
      losses[i] = std::max(withdrawal.extra_cost, 0.0F) /
                  static_cast<double>(withdrawal.uses * tried.size());
    });
    const double each = std::accumulate(losses.begin(), losses.end(), 0.0);
    for (double& saving : savings) saving *= each;
    return savings;
  }

  void withdraw(std::int32_t glyph) {
    is_in_[glyph] = false;
    for_each_place(places_[glyph], [&](std::size_t i) {
      const Place place = places_[glyph][i];
      Packing& packing = arenas_[place.patch]->packing;
      if (packing.is_chosen(place.match)) packing.withdraw(place.match);
    });
    for (const auto& arena : arenas_) arena->packing.set_charge(glyph, Packing::kBanned);
  }

  const Sample& sample_;
  const std::vector<Glyph>& glyphs_;
  const std::vector<Point>& solids_;
  const Housing& housing_;
  const Market& market_;
  const Poll& poll_;
  std::vector<double> credited_uses_;
  std::vector<bool> is_in_;
  std::vector<std::unique_ptr<Arena>> arenas_;
  std::vector<std::vector<Place>> places_;  // of each glyph's matches
};

}  // namespace

Parse hold_contest(const Sample& sample, const Pool& pool, const std::vector<Point>& solids,
                   const Housing& housing, const Market& market, double area, const Poll& poll) {
  Contest contest(sample, pool, solids, housing, market, poll);
  contest.charge_firmly(contest.charge_softly(kSurplus * area));
  contest.withdraw_down_to(area);
  contest.parse_anew(kFirstSoftSteps, 2);
  return contest.result();
}

}  // namespace eblow::osp::design
