#include "osp/design/learn/contest.hpp"

#include <tbb/parallel_for.h>

#include <atomic>
#include <memory>
#include <queue>

#include "osp/fracture/bars.hpp"
#include "osp/job/match/soft_cover.hpp"

namespace eblow::osp::design {
namespace {

// Charges and uses settle each other within a few covers; a soft one starts from the last.
constexpr int kSoftCovers = 3;
constexpr int kFirmCovers = 3;
constexpr int kFirstSoftSteps = 12;
constexpr int kSoftSteps = 3;
constexpr int kLastSoftSteps = 20;
// Of improving a packing. The last cover is what the next round proposes from.
constexpr int kFirmPasses = 1;
constexpr int kLastFirmPasses = 2;
constexpr int kLastPasses = 2;
// Charging is meant to leave a surplus, from which the withdrawals choose by true losses.
constexpr double kSurplus = 1.6;
constexpr double kChargedPriceShare = 0.4;
constexpr double kLeastShareOfPrice = 0.125;  // that its uses pay, for a pattern to count as in use
constexpr double kHopelessShareOfPrice = 0.02;  // below this, it is not looked at again
constexpr double kMemory =
    0.3;  // the share of its earlier uses that a pattern is still credited with
constexpr std::size_t kUsesTried = 8;  // trades the error of a loss against the time to measure it

// Of the shortlist's area. The planner takes about nine tenths of that.
constexpr double kValuedShare = 0.8;

class Contest {
 public:
  Contest(const Sample& sample, const Pool& pool, const std::vector<Point>& rect_characters,
          const StencilSpace& space, const ShotPrices& prices, const Poll& poll)
      : sample_(sample),
        patterns_(pool.patterns()),
        rect_characters_(rect_characters),
        space_(space),
        prices_(prices),
        poll_(poll),
        kept_(pool.kept()),
        credited_uses_(pool.uses()),
        is_in_(patterns_.size(), true),
        covers_(sample.clips.size()),
        places_(patterns_.size()),
        measured_(patterns_.size()) {
    for_each_clip([&](std::size_t clip) {
      RectCutter cutter(space.writer(), rect_characters);
      covers_[clip] =
          std::make_unique<ClipCover>(pose_cover_problem(sample.clips[clip].figures, patterns_,
                                                         space.writer().reach, cutter, poll),
                                      patterns_.size(), space.writer().reach);
    });
  }

  // Returns the price that it ends with, which falls while the patterns in use take less than
  // `area`.
  double charge_softly(double area) {
    double price = kChargedPriceShare * prices_.area_price;
    for (int round = 1; round <= kSoftCovers; ++round) {
      set_charges(price);
      for_each_clip([&](std::size_t clip) {
        ClipCover& cover = *covers_[clip];
        for (int step = 0; step < (round == 1 ? kFirstSoftSteps : kSoftSteps); ++step) {
          cover.soft.step(cover.packing.charges(), static_cast<double>(round) / kSoftCovers);
        }
      });
      const std::vector<double> uses = count_soft_uses();
      credit(uses);
      double taken = 0;
      for (std::size_t pattern = 0; pattern < uses.size(); ++pattern) {
        if (kLeastShareOfPrice * price * area_of(pattern) < uses[pattern])
          taken += area_of(pattern);
      }
      price *= std::clamp(taken / area, 0.5, 1.0);
      for (std::size_t pattern = 0; pattern < uses.size(); ++pattern) {
        if (credited_uses_[pattern] < kHopelessShareOfPrice * price * area_of(pattern))
          is_in_[pattern] = false;
      }
    }
    return price;
  }

  // A soft cover shares an array out among all the patterns that could tile it. A real one chooses.
  void charge_firmly(double price) {
    std::vector<double> uses;
    for (int round = 1; round <= kFirmCovers; ++round) {
      set_charges(price);
      for_each_clip([&](std::size_t clip) {
        ClipCover& cover = *covers_[clip];
        for (int step = 0; step < kSoftSteps; ++step) cover.soft.step(cover.packing.charges(), 1);
        cover.pack(round == kFirmCovers ? kLastFirmPasses : kFirmPasses, poll_);
      });
      uses = count_uses();
      credit(uses);
    }
    for (std::size_t pattern = 0; pattern < uses.size(); ++pattern)
      is_in_[pattern] = uses[pattern] > 0 || pattern < kept_;
    set_charges(0);
    for_each_clip([&](std::size_t clip) {
      covers_[clip]->packing.forget_banned();
      covers_[clip]->packing.improve(2, poll_);
    });
  }

  void list_places() {
    for (std::uint32_t clip = 0; clip < covers_.size(); ++clip) {
      const auto& matches = covers_[clip]->problem.matches;
      for (std::uint32_t match = 0; match < matches.size(); ++match) {
        if (is_in_[matches[match].shot.pattern])
          places_[matches[match].shot.pattern].push_back({clip, match});
      }
    }
  }

  void withdraw_down_to(double area) {
    // Losses mostly rise as others leave, so an old figure is nearly a bound.
    std::priority_queue<std::pair<double, std::int32_t>> queue;
    const auto need = [&](std::int32_t pattern) {
      measured_[pattern] = savings_of(pattern);
      return -weighted(measured_[pattern]) / area_of(pattern);
    };
    double taken = 0;
    for (std::int32_t pattern = 0; pattern < std::ssize(patterns_); ++pattern) {
      if (!is_in_[pattern] || std::cmp_less(pattern, kept_)) continue;
      queue.emplace(need(pattern), pattern);
      taken += area_of(pattern);
    }
    while (!queue.empty() && (taken > area || queue.top().first >= 0)) {
      const auto [before, pattern] = queue.top();
      queue.pop();
      const double now = need(pattern);
      if (now < before && ((!queue.empty() && now < queue.top().first) || taken <= area)) {
        queue.emplace(now, pattern);
        continue;
      }
      withdraw(pattern);
      taken -= area_of(pattern);
    }
  }

  // As a job would be made: without the prices that other charges and patterns have left.
  void cover_afresh() {
    for_each_clip([&](std::size_t clip) {
      ClipCover& cover = *covers_[clip];
      cover.soft.restart();
      cover.packing.forget_banned();
      for (int step = 1; step <= kLastSoftSteps; ++step) {
        poll_();
        cover.soft.step(cover.packing.charges(), static_cast<double>(step) / kLastSoftSteps);
      }
      cover.pack(kLastPasses, poll_);
    });
  }

  SampleJob result() {
    SampleJob job{.covers = std::vector<Cover>(covers_.size())};
    const std::vector<double> uses = count_uses();
    std::vector<std::int32_t> numbers(patterns_.size());
    for (std::int32_t pattern = 0; pattern < std::ssize(patterns_); ++pattern) {
      if (uses[pattern] == 0) continue;
      numbers[pattern] = static_cast<std::int32_t>(job.candidates.size());
      job.candidates.push_back(
          {patterns_[pattern], uses[pattern], {}, std::cmp_less(pattern, kept_)});
      listed_.push_back(pattern);
    }
    for_each_clip([&](std::size_t clip) {
      const auto& [problem, soft, packing] = *covers_[clip];
      Cover& cover = job.covers[clip];
      for (const std::uint32_t match : packing.chosen()) {
        const CharacterShot& shot = problem.matches[match].shot;
        if (uses[shot.pattern] > 0)
          cover.character_shots.push_back({shot.at, numbers[shot.pattern]});
      }
      RectCutter cutter(space_.writer(), rect_characters_);
      cover.shaped = left_over(sample_.clips[clip].figures, problem, packing);
      Rects& bars = cover.shaped.bars;
      bars = cut_into_bars(bars, cutter);
      bars = set_rails_apart(bars, space_.writer().reach, cutter);
    });
    return job;
  }

  // Of two patterns that stand in for each other, each alone would hardly be missed, and a planner
  // would leave both off. So withdrawing goes on to below what the planner will take, and each
  // candidate is worth what was lost when its turn came.
  void value_candidates(std::vector<Candidate>& candidates, double area) {
    withdraw_down_to(area);
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      // One that is still in may have lost its stand-in since it was measured.
      const std::int32_t pattern = listed_[i];
      const bool is_stale = is_in_[pattern] && !candidates[i].is_kept;
      candidates[i].savings = is_stale ? savings_of(pattern) : std::move(measured_[pattern]);
      candidates[i].savings.resize(prices_.region_weights.size());
    }
  }

 private:
  struct ClipCover {
    ClipCover(CoverProblem posed, std::size_t patterns, Coord reach)
        : problem(std::move(posed)), soft(problem), packing(problem, patterns, reach) {}

    void pack(int passes, const Poll& poll) {
      packing.fill_greedily(soft.shares());
      for (int pass = 0; pass < passes; ++pass) packing.improve(pass, poll);
    }

    CoverProblem problem;
    SoftCover soft;
    Packing packing;
  };
  struct Place {
    std::uint32_t clip;
    std::uint32_t match;
  };

  // The largest go first, so that the threads end together.
  template <typename Work>
  void for_each_clip(const Work& work) {
    std::vector<std::size_t> order = IdRange<std::size_t>(covers_.size()).to_vector();
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t clip) {
      return covers_[clip] ? covers_[clip]->problem.members.size()
                           : sample_.clips[clip].figures.bars.size();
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

  // Calls work(number) for places that are sorted by clip: in turn within a clip, and clips
  // side by side.
  template <typename Work>
  static void for_each_place(const std::vector<Place>& places, const Work& work) {
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (i == 0 || places[i].clip != places[i - 1].clip) starts.push_back(i);
    }
    starts.push_back(places.size());
    tbb::parallel_for(std::size_t{1}, starts.size(), [&](std::size_t run) {
      for (std::size_t i = starts[run - 1]; i < starts[run]; ++i) work(i);
    });
  }

  double area_of(std::size_t pattern) const {
    return pattern < kept_ ? 0 : space_.area(patterns_[pattern].size);
  }

  double weighted(const std::vector<double>& by_region) const {
    return std::inner_product(by_region.begin(), by_region.end(), prices_.region_weights.begin(),
                              0.0);
  }

  void credit(const std::vector<double>& uses) {
    for (std::size_t pattern = 0; pattern < uses.size(); ++pattern) {
      credited_uses_[pattern] = kMemory * credited_uses_[pattern] + (1 - kMemory) * uses[pattern];
    }
  }

  void set_charges(double area_price) {
    for (std::int32_t pattern = 0; pattern < std::ssize(patterns_); ++pattern) {
      const double charge = 1 + area_price * area_of(pattern) / (credited_uses_[pattern] + 1e-9);
      for (const auto& cover : covers_) {
        cover->packing.set_charge(pattern,
                                  is_in_[pattern] ? static_cast<float>(charge) : Packing::kBanned);
      }
    }
  }

  std::vector<double> count_uses() const {
    std::vector<double> uses(patterns_.size());
    for (std::size_t i = 0; i < covers_.size(); ++i) {
      const Clip& clip = sample_.clips[i];
      for (const std::uint32_t match : covers_[i]->packing.chosen()) {
        const CharacterShot& shot = covers_[i]->problem.matches[match].shot;
        uses[shot.pattern] += clip.count * prices_.importance(clip, shot.at);
      }
    }
    return uses;
  }

  std::vector<double> count_soft_uses() {
    std::vector<std::vector<double>> in_clip(covers_.size(), std::vector<double>(patterns_.size()));
    for_each_clip([&](std::size_t i) {
      const auto& [problem, soft, packing] = *covers_[i];
      for (std::size_t match = 0; match < problem.matches.size(); ++match) {
        const float share = std::min(soft.shares()[match], 1.0F);
        const CharacterShot& shot = problem.matches[match].shot;
        if (share > 1e-3F)
          in_clip[i][shot.pattern] += share * prices_.importance(sample_.clips[i], shot.at);
      }
    });
    std::vector<double> uses(patterns_.size());
    for (std::size_t i = 0; i < covers_.size(); ++i) {
      for (std::size_t pattern = 0; pattern < uses.size(); ++pattern)
        uses[pattern] += sample_.clips[i].count * in_clip[i][pattern];
    }
    return uses;
  }

  // In each region.
  std::vector<double> savings_of(std::int32_t pattern) {
    poll_();
    std::vector<Place> uses;
    std::vector<double> savings(prices_.region_weights.size());
    for (const Place place : places_[pattern]) {
      const auto& [problem, soft, packing] = *covers_[place.clip];
      const Clip& clip = sample_.clips[place.clip];
      if (!packing.is_chosen(place.match) || !clip.counts(problem.matches[place.match].shot.at))
        continue;
      uses.push_back(place);
      for (const auto& [region, share] : clip.regions_at(problem.matches[place.match].shot.at)) {
        savings[region] += clip.count * share;
      }
    }
    std::vector<Place> tried(std::min(uses.size(), kUsesTried));
    for (std::size_t i = 0; i < tried.size(); ++i) {
      tried[i] = uses[(2 * i + 1) * uses.size() / (2 * tried.size())];
    }
    std::vector<double> losses(tried.size());
    for_each_place(tried, [&](std::size_t i) {
      const Packing::Withdrawal withdrawal =
          covers_[tried[i].clip]->packing.try_withdrawal(tried[i].match);
      losses[i] = std::max(withdrawal.extra_cost, 0.0F) /
                  static_cast<double>(withdrawal.uses * tried.size());
    });
    const double each = std::accumulate(losses.begin(), losses.end(), 0.0);
    for (double& saving : savings) saving *= each;
    return savings;
  }

  void withdraw(std::int32_t pattern) {
    is_in_[pattern] = false;
    for_each_place(places_[pattern], [&](std::size_t i) {
      const Place place = places_[pattern][i];
      Packing& packing = covers_[place.clip]->packing;
      if (packing.is_chosen(place.match)) packing.withdraw(place.match);
    });
    for (const auto& cover : covers_) cover->packing.set_charge(pattern, Packing::kBanned);
  }

  const Sample& sample_;
  const std::vector<Pattern>& patterns_;
  const std::vector<Point>& rect_characters_;
  const StencilSpace& space_;
  const ShotPrices& prices_;
  const Poll& poll_;
  std::size_t kept_;  // the first so many patterns
  std::vector<double> credited_uses_;
  std::vector<bool> is_in_;
  std::vector<std::int32_t> listed_;  // the pattern of each candidate of the result
  std::vector<std::unique_ptr<ClipCover>> covers_;
  std::vector<std::vector<Place>> places_;     // of each pattern's matches
  std::vector<std::vector<double>> measured_;  // each pattern's savings, when last measured
};

}  // namespace

SampleJob hold_contest(const Sample& sample, const Pool& pool,
                       const std::vector<Point>& rect_characters, const StencilSpace& space,
                       const ShotPrices& prices, double area, const Poll& poll) {
  Contest contest(sample, pool, rect_characters, space, prices, poll);
  contest.charge_firmly(contest.charge_softly(kSurplus * area));
  contest.list_places();
  contest.withdraw_down_to(area);
  contest.cover_afresh();
  SampleJob job = contest.result();
  contest.value_candidates(job.candidates, kValuedShare * area);
  return job;
}

}  // namespace eblow::osp::design
