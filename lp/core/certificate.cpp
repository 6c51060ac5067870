#include "lp/core/certificate.hpp"

#include <algorithm>
#include <cmath>

#include "lp/core/sum.hpp"

namespace eblow::lp {
namespace {

// A ray's product with a row or column counts as zero below `terms` times the sum of its terms'
// sizes, plus `noise` times its largest coefficient times the ray's largest entry.
struct RayTolerance {
  double terms;
  double noise;
};
constexpr RayTolerance kTolerant{1e-7, 1e-11};
constexpr RayTolerance kStrict{1e-12, 0};
// What a ray proves must exceed this share of the sizes of the terms that add up to it.
constexpr double kRayMargin = 1e-13;

template <typename Id>
double largest_of(const IndexedVector<Id, double>& vector) {
  double largest = 0;
  for (const double value : vector) largest = std::max(largest, std::abs(value));
  return largest;
}

// One row or column times a ray.
struct RayProduct {
  Sum sum;
  double largest_coefficient = 0;

  void add(double coefficient, double ray_entry) {
    sum.add(coefficient * ray_entry);
    largest_coefficient = std::max(largest_coefficient, std::abs(coefficient));
  }
  bool is_zero(RayTolerance tolerance, double largest_ray_entry) const {
    return std::abs(sum.value) <=
           tolerance.terms * sum.size + tolerance.noise * largest_coefficient * largest_ray_entry;
  }
  // What a proof is worth that takes this product for zero.
  Proof proof_if_ignored(double largest_ray_entry) const {
    if (is_zero(kStrict, largest_ray_entry)) return Proof::sure;
    return is_zero(kTolerant, largest_ray_entry) ? Proof::doubtful : Proof::none;
  }
};

}  // namespace

bool has_empty_range(const Program& program) {
  const auto is_empty = [](Bounds bounds) {
    return bounds.lower > bounds.upper || bounds.lower == kInfinity || bounds.upper == -kInfinity;
  };
  return std::ranges::any_of(program.column_bounds, is_empty) ||
         std::ranges::any_of(program.row_bounds, is_empty);
}

Proof check_farkas_ray(const Program& program, const IndexedVector<Row, double>& ray) {
  Proof proof = Proof::sure;
  IndexedVector<Row, double> usable = ray;
  Sum gap;
  for (const Row row : program.rows()) {
    const double bound = cheapest_bound(ray[row], program.row_bounds[row]);
    if (std::isinf(bound)) {
      usable[row] = 0;
    } else {
      gap.add(ray[row] * bound);
    }
  }
  const double largest = largest_of(usable);
  for (const Col col : program.columns()) {
    RayProduct product;
    for (const auto& [row, entry] : program.matrix[col]) product.add(-entry, usable[row]);
    const double bound = cheapest_bound(product.sum.value, program.column_bounds[col]);
    if (std::isfinite(bound)) {
      gap.add(product.sum.value * bound);
    } else {
      proof = std::min(proof, product.proof_if_ignored(largest));
    }
  }
  return gap.value > kRayMargin * gap.size ? proof : Proof::none;
}

Proof check_improving_ray(const Program& program, const IndexedVector<Col, double>& ray) {
  Proof proof = Proof::sure;
  IndexedVector<Row, RayProduct> products(program.row_count());
  Sum gain;
  double largest = 0;
  for (const Col col : program.columns()) {
    const bool blocked = std::isfinite(cheapest_bound(-ray[col], program.column_bounds[col]));
    const double usable = blocked ? 0 : ray[col];
    gain.add(-program.cost[col] * usable);
    largest = std::max(largest, std::abs(usable));
    for (const auto& [row, entry] : program.matrix[col]) products[row].add(entry, usable);
  }
  for (const Row row : program.rows()) {
    const double bound = cheapest_bound(-products[row].sum.value, program.row_bounds[row]);
    if (std::isfinite(bound)) proof = std::min(proof, products[row].proof_if_ignored(largest));
  }
  return gain.value > kRayMargin * gain.size ? proof : Proof::none;
}

}  // namespace eblow::lp
