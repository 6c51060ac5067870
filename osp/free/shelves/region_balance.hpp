#pragma once

#include <optional>
#include <vector>

#include "osp/search/problem.hpp"

namespace eblow::osp::free {

// A smooth stand-in for the slowest region's shots. Most of it is  s log(sum of p_c exp(T_c / s)):
// with a large softness s the sum weighted by the multipliers p, and with a small one the maximum.
// The rest is the sum weighted by the LP's duals, so that area never loses its worth while the
// slowest region can gain no more. It is convex, so its slope bounds every change from below.
class RegionBalance {
 public:
  // Starts from an empty stencil. Keeps a pointer to the problem.
  RegionBalance(const Problem& problem, const std::vector<double>& duals);

  double value() const { return value_; }
  double slowest() const;

  // What placing the item takes off the value, at most.
  double profit(Item item) const;
  // What an exchange adds to the value: at least, and exactly.
  double least_change(std::optional<Item> leaving, std::optional<Item> joining) const;
  double change(std::optional<Item> leaving, std::optional<Item> joining);
  void exchange(std::optional<Item> leaving, std::optional<Item> joining);
  // Starts again from a stencil that holds these.
  void reset(std::span<const Item> placed);

  void set_softness(double softness);
  // Moves the multipliers this share of the way to the slopes: the method of multipliers.
  void learn(double rate);

 private:
  void shift(std::vector<double>& shots, std::optional<Item> leaving,
             std::optional<Item> joining) const;
  // Turns each region's shots into its slope, and returns the value.
  double soften(std::vector<double>& shots) const;

  const Problem* problem_;
  std::vector<double> duals_;
  std::vector<double> multipliers_;
  std::vector<double> shots_;
  std::vector<double> slopes_;
  std::vector<double> trial_;
  double softness_ = 1;
  double value_ = 0;
};

inline double RegionBalance::profit(Item item) const {
  const std::span<const Shots> saved = problem_->savings(item);
  double sum = 0;
  for (std::size_t region = 0; region < saved.size(); ++region) {
    sum += slopes_[region] * saved[region].to_double();
  }
  return sum;
}

inline double RegionBalance::least_change(std::optional<Item> leaving,
                                          std::optional<Item> joining) const {
  return (leaving ? profit(*leaving) : 0) - (joining ? profit(*joining) : 0);
}

}  // namespace eblow::osp::free
