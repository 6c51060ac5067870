#include "osp/design/learn/contest.hpp"

#include <tbb/parallel_for.h>

#include <memory>
#include <queue>

namespace eblow::osp::design {
namespace {

constexpr int kChargedParses = 4;
constexpr double kChargedPriceShare = 0.7;
constexpr double kMemory =
    0.3;  // the share of its earlier uses that a glyph is still credited with
constexpr std::size_t kUsesTried = 8;
constexpr int kPassesEach = 1;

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
      arenas_[patch] =
          std::make_unique<Arena>(pose_cover_problem(sample.patches[patch].field, glyphs_, cutter),
                                  glyphs_.size(), housing.optics().reach);
    });
  }

  void charge_for_area() {
    for (int parse = 0; parse < kChargedParses; ++parse) {
      set_charges(kChargedPriceShare * market_.area_price);
      for_each_patch([&](std::size_t patch) {
        arenas_[patch]->packing.fill_greedily();
        for (int pass = 0; pass < kPassesEach; ++pass)
          arenas_[patch]->packing.improve(next_pass_ + pass);
      });
      next_pass_ += kPassesEach;
      const std::vector<double> uses = count_uses();
      for (std::size_t glyph = 0; glyph < uses.size(); ++glyph) {
        credited_uses_[glyph] = kMemory * credited_uses_[glyph] + (1 - kMemory) * uses[glyph];
        if (parse + 1 == kChargedParses) is_in_[glyph] = uses[glyph] > 0;
      }
    }
    set_charges(0);
    improve();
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
    improve();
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
      const auto& [problem, packing] = *arenas_[patch];
      Cover& cover = parse.covers[patch];
      for (const std::uint32_t match : packing.chosen()) {
        const Stamp& stamp = problem.matches[match].stamp;
        cover.stamps.push_back({stamp.at, numbers[stamp.glyph]});
      }
      RectCutter cutter(housing_.optics().max_shot, solids_);
      cover.shaped = left_over(sample_.patches[patch].field, problem, packing, cutter);
    });
    return parse;
  }

 private:
  struct Arena {
    Arena(CoverProblem posed, std::size_t glyphs, Coord reach)
        : problem(std::move(posed)), packing(problem, glyphs, reach) {}
    CoverProblem problem;
    Packing packing;
  };
  struct Place {
    std::uint32_t patch;
    std::uint32_t match;
  };

  template <typename Work>
  void for_each_patch(const Work& work) {
    tbb::parallel_for(std::size_t{0}, arenas_.size(), [&](std::size_t patch) {
      poll_();
      work(patch);
    });
  }

  double area_of(std::size_t glyph) const { return housing_.area(glyphs_[glyph].size); }

  double weighted(const std::vector<double>& by_region) const {
    return std::inner_product(by_region.begin(), by_region.end(), market_.region_weights.begin(),
                              0.0);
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

  void improve() {
    for_each_patch([&](std::size_t patch) { arenas_[patch]->packing.improve(next_pass_); });
    ++next_pass_;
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

  // In each region.
  std::vector<double> savings_of(std::int32_t glyph) {
    poll_();
    std::vector<Place> uses;
    std::vector<double> savings(market_.region_weights.size());
    for (const Place place : places_[glyph]) {
      const auto& [problem, packing] = *arenas_[place.patch];
      if (!packing.is_chosen(place.match)) continue;
      uses.push_back(place);
      const Patch& patch = sample_.patches[place.patch];
      for (const auto& [region, share] : patch.regions_at(problem.matches[place.match].stamp.at)) {
        savings[region] += patch.count * share;
      }
    }
    const std::size_t tried = std::min(uses.size(), kUsesTried);
    double each = 0;
    for (std::size_t i = 0; i < tried; ++i) {
      const Place place = uses[(2 * i + 1) * uses.size() / (2 * tried)];
      const Packing::Withdrawal withdrawal =
          arenas_[place.patch]->packing.try_withdrawal(place.match);
      each += std::max(withdrawal.extra_cost, 0.0F) / static_cast<double>(withdrawal.uses * tried);
    }
    for (double& saving : savings) saving *= each;
    return savings;
  }

  void withdraw(std::int32_t glyph) {
    is_in_[glyph] = false;
    for (const Place place : places_[glyph]) {
      Packing& packing = arenas_[place.patch]->packing;
      if (packing.is_chosen(place.match)) packing.withdraw(place.match);
    }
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
  int next_pass_ = 0;
};

}  // namespace

Parse hold_contest(const Sample& sample, const Pool& pool, const std::vector<Point>& solids,
                   const Housing& housing, const Market& market, double area, const Poll& poll) {
  Contest contest(sample, pool, solids, housing, market, poll);
  contest.charge_for_area();
  contest.withdraw_down_to(area);
  return contest.result();
}

}  // namespace eblow::osp::design
