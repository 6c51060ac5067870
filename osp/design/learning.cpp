#include "osp/design/learning.hpp"

#include <cmath>

namespace eblow::osp::design {
namespace {

// At an effort of 1. The rounds and the sample each grow with its root. A lighter sample is
// learned sooner, but misses more of the rarer patterns.
constexpr double kUsualRounds = 2;
constexpr double kMostRoundsInFlux = 6;
constexpr double kSampleWeight = 400'000;
// A larger stencil needs a larger sample, for its least character to be seen some times.
constexpr double kSampleWeightPerCharacter = 600;
constexpr double kHeaviestSample = 2'000'000;  // about a gigabyte of memory
// The second round is the first whose proposals come from a job of its own sample.
constexpr int kLeastRounds = 2;
// A sample that is nearly the whole is not worth its errors.
constexpr double kNearlyWhole = 0.8;

class Learning {
 public:
  Learning(const std::vector<LayerWork>& layers, double most_characters, const StartPatterns& start,
           const DesignOptions& options, TimePlan& time_plan, const Control& control)
      : layers_(layers),
        start_(start),
        options_(options),
        time_plan_(time_plan),
        control_(control),
        most_characters_(most_characters),
        shortlist_{.region_shots = std::vector<double>(layers.front().regions.size())} {}

  const Shortlist& shortlist() const { return shortlist_; }

  // The fixed work of an effort.
  void learn(const StencilSpace& space) {
    const double scale = std::sqrt(std::max(options_.effort, kLeastEffort));
    const auto scaled = [&](double rounds) {
      return std::max(static_cast<int>(std::lround(rounds * scale)), kLeastRounds);
    };
    const Poll poll = time_plan_.learning_poll(true);
    // A later stencil goes on from the one before, and needs fewer rounds.
    const int usual = learner_ ? 1 : scaled(kUsualRounds);
    const int most = learner_ ? kLeastRounds : scaled(kMostRoundsInFlux);
    if (!learner_) begin(space, std::max(scale * usual_weight(), kFirstSampleWeight), poll);
    for (int round = 0; round < usual || (round < most && learner_->is_in_flux()); ++round) {
      if (round > 0 && learner_->has_settled()) break;
      run_round(space, poll);
      shortlist_ = learner_->shortlist();
    }
  }

  // What the least effort does, and then as much more as this share of the spare time allows.
  void learn_in_time(const StencilSpace& space, double share) {
    if (!learner_) {
      const Poll poll = time_plan_.learning_poll(true);
      begin(space, kFirstSampleWeight, poll);
      for (int round = 0; round < kLeastRounds; ++round) {
        run_round(space, poll);
        shortlist_ = learner_->shortlist();
      }
    }
    const Poll poll = time_plan_.learning_poll(false);
    const double for_later = (1 - share) * time_plan_.affordable_weight();
    const auto affordable = [&] { return time_plan_.affordable_weight() - for_later; };
    const double wanted = std::min(weight_of(layers_), kHeaviestSample);
    int unproven = 0;  // rounds before which a new sample's shortlist is worse than the old one's
    if (const double weight = std::min(affordable() / kMostRoundsInFlux * 1.5, wanted);
        !is_whole_ && weight > 1.5 * sample_->weight) {
      begin(space, weight, poll);
      unproven = kLeastRounds;
    }
    for (int round = 0; round == 0 || !learner_->has_settled(); ++round) {
      if (affordable() < sample_->weight) return time_plan_.note_limit_reached();
      run_round(space, poll);
      if (round + 1 >= unproven) shortlist_ = learner_->shortlist();
    }
  }

  void warn_of_fine_features() const {
    if (!learner_) return;
    for (const std::string& warning : learner_->fine_feature_warnings()) control_.warn(warning);
  }

 private:
  double usual_weight() const {
    return std::max(kSampleWeight, kSampleWeightPerCharacter * most_characters_);
  }

  void begin(const StencilSpace& space, double weight, const Poll& poll) {
    control_.progress("merging a sample");
    is_whole_ = weight >= kNearlyWhole * weight_of(layers_);
    learner_.reset();
    sample_ = take_sample(layers_, space, is_whole_ ? weight_of(layers_) + 1 : weight,
                          options_.seed, poll);
    learner_.emplace(layers_, *sample_, space, start_, options_.seed);
    if (rounds_ == 0) shortlist_ = learner_->shortlist();
  }

  void run_round(const StencilSpace& space, const Poll& poll) {
    control_.progress("learning characters", rounds_, rounds_ + 1);
    const double began = time_plan_.elapsed();
    learner_->run_round(space, poll);
    time_plan_.note_round(sample_->weight, time_plan_.elapsed() - began);
    ++rounds_;
  }

  const std::vector<LayerWork>& layers_;
  const StartPatterns& start_;
  const DesignOptions& options_;
  TimePlan& time_plan_;
  const Control& control_;
  double most_characters_;
  std::optional<Sample> sample_;
  bool is_whole_ = false;
  std::optional<Learner> learner_;
  Shortlist shortlist_;
  std::size_t rounds_ = 0;
};

}  // namespace

std::vector<Shortlist> learn_characters(const std::vector<LayerWork>& layers,
                                        const std::vector<StencilSpace>& spaces,
                                        const StartPatterns& start, const DesignOptions& options,
                                        TimePlan& time_plan, const Control& control) {
  Learning learning(layers, spaces.back().character_count(), start, options, time_plan, control);
  std::vector<Shortlist> shortlists;
  try {
    for (const StencilSpace& space : spaces) {
      if (time_plan.has_limit()) {
        learning.learn_in_time(space, 1 / static_cast<double>(spaces.size() - shortlists.size()));
      } else {
        learning.learn(space);
      }
      shortlists.push_back(learning.shortlist());
    }
    learning.warn_of_fine_features();
  } catch (const TimePlan::StopLearning&) {
    control.progress("learning is cut short");
    shortlists.resize(spaces.size(), learning.shortlist());
  }
  return shortlists;
}

}  // namespace eblow::osp::design
