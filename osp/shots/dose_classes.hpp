#pragma once

#include <cstddef>
#include <vector>

namespace eblow::osp::shots {

// The distinct doses that the writer is given. They rise by a fixed factor, since the energy in an
// even area errs by the same share as its doses. Each has four decimals at most.
class DoseClasses {
 public:
  // The one dose 1.
  DoseClasses() = default;
  // At most `count`, for doses from `least` to `most`, which are above 0.
  DoseClasses(double least, double most, int count);

  std::size_t size() const { return doses_.size(); }
  double dose(std::size_t number) const { return doses_[number]; }
  std::size_t nearest(double dose) const;

 private:
  std::vector<double> doses_{1};
  std::vector<double> borders_;
};

}  // namespace eblow::osp::shots
