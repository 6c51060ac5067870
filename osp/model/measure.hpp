#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <string>

namespace eblow::osp {

// An exact integer quantity that mixes only with its own kind.
template <typename Kind>
class Measure {
 public:
  constexpr Measure() = default;
  template <std::integral Integer>
  constexpr explicit Measure(Integer count) : count_(static_cast<std::int64_t>(count)) {}

  constexpr std::int64_t count() const { return count_; }
  constexpr double to_double() const { return static_cast<double>(count_); }

  constexpr auto operator<=>(const Measure&) const = default;
  // Spelled out, since compilers optimise them better than the forms derived from <=>.
  constexpr bool operator<(Measure other) const { return count_ < other.count_; }
  constexpr bool operator>(Measure other) const { return count_ > other.count_; }

  constexpr Measure operator-() const { return Measure(-count_); }
  constexpr Measure operator+(Measure other) const { return Measure(count_ + other.count_); }
  constexpr Measure operator-(Measure other) const { return Measure(count_ - other.count_); }
  constexpr Measure operator%(Measure other) const { return Measure(count_ % other.count_); }
  constexpr std::int64_t operator/(Measure other) const { return count_ / other.count_; }
  constexpr Measure& operator+=(Measure other) { return *this = *this + other; }
  constexpr Measure& operator-=(Measure other) { return *this = *this - other; }

  template <std::integral Integer>
  constexpr Measure operator*(Integer factor) const {
    return Measure(count_ * static_cast<std::int64_t>(factor));
  }
  template <std::integral Integer>
  constexpr Measure operator/(Integer divisor) const {
    return Measure(count_ / static_cast<std::int64_t>(divisor));
  }

  friend constexpr Measure abs(Measure value) { return value.count_ < 0 ? -value : value; }

 private:
  std::int64_t count_ = 0;
};

// Counted in ticks: millionths of the table's unit.
using Length = Measure<struct LengthKind>;
using Shots = Measure<struct ShotsKind>;

inline constexpr std::int64_t kTicksPerUnit = 1'000'000;

// Within these limits a double holds any one value exactly, and thousands add up in 64 bits.
inline constexpr Length kMaxLength{1'000'000'000 * kTicksPerUnit};
inline constexpr Shots kMaxRegionShots{1'000'000'000'000'000};

enum class Unit { nm, um, mm };

struct Size {
  Length width{};
  Length height{};
  bool operator==(const Size&) const = default;
};

// The exact decimal in the table's unit, without trailing zeros: "35.6".
std::string to_string(Length length);
std::string to_string(Unit unit);

}  // namespace eblow::osp
