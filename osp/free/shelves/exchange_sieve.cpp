#include "osp/free/shelves/exchange_sieve.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::osp::free {
namespace {

// Out of 256 exchanges, so many move one item without taking another back.
constexpr std::uint64_t kTransferDraws = 16;
// A partner is within 2, 4, ..., 2^kPartnerScales places along a kinship.
constexpr std::uint64_t kPartnerScales = 6;

}  // namespace

inline float ExchangeSieve::Place::charge(const Sketch& item) const {
  const float depth = item.height - clear - std::min(item.bottom, bottom) - std::min(item.top, top);
  // A compiler would turn the maximum with zero into a branch.
  const float excess = (depth + std::abs(depth)) / 2;
  return (per_excess * excess + per_width) * item.width + per_profit * item.profit;
}

ExchangeSieve::ExchangeSieve(const ShelfItems& items) : items_(&items), places_{{.per_profit = 1}} {
  sketches_.reserve(items.all().size());
  for (const ShelfItem& item : items.all()) {
    sketches_.push_back({static_cast<float>(item.height), static_cast<float>(item.ends.before),
                         static_cast<float>(item.ends.after),
                         static_cast<float>(item.core_width())});
  }
}

void ExchangeSieve::set_shelf(ShelfId id, const BandedLength& height, const Tariff& tariff) {
  const std::size_t place = index(id) + 1;
  if (place >= places_.size()) places_.resize(place + 1);
  places_[place] = {.clear = static_cast<float>(height.clear),
                    .bottom = static_cast<float>(height.bands.before),
                    .top = static_cast<float>(height.bands.after),
                    .per_excess = static_cast<float>(tariff.per_excess),
                    .per_width = static_cast<float>(tariff.per_width),
                    .relief = static_cast<float>(tariff.relief)};
}

void ExchangeSieve::seat(ShelfItemId id, ShelfId shelf) {
  static_assert(index(kOffStencil) == -1);
  Sketch& item = sketches_[id];
  item.place = index(shelf) + 1;
  item.cost = places_[item.place].charge(item);
}

void ExchangeSieve::refill(double most_cost, Random& random) {
  const std::size_t members = sketches_.size();
  if (cursor_ >= members) {
    cursor_ = 0;
    kinship_ = (kinship_ + 1) % items_->kinships().size();
  }
  const std::vector<ShelfItemId>& order = items_->kinships()[kinship_];
  const auto most = static_cast<float>(most_cost);
  const std::size_t end = std::min(members, cursor_ + kBatch);
  Random stream = random.split();
  std::size_t count = 0;
  for (std::size_t at = cursor_; at < end; ++at) {
    const std::uint64_t bits = stream.next();
    const std::size_t reach = std::size_t{2} << ((bits & 0xff) * kPartnerScales >> 8);
    std::size_t partner = at + 1 + (bits >> 32 & (reach - 1));
    if (partner >= members) partner %= members;
    const std::array pair{order[at], order[partner]};
    const std::size_t first = bits >> 8 & 1;
    const Proposal proposal{pair[first], pair[1 - first], (bits >> 16 & 0xff) >= kTransferDraws};

    const Sketch& mover = sketches_[proposal.mover];
    const Sketch& host = sketches_[proposal.host];
    const Place& from = places_[mover.place];
    const Place& to = places_[host.place];
    const float cost = to.charge(mover) - mover.cost - from.relief - to.relief +
                       static_cast<float>(proposal.is_swap) * (from.charge(host) - host.cost);
    kept_[count] = proposal;
    count += static_cast<std::size_t>(cost <= most) & static_cast<std::size_t>(&from != &to);
  }
  cursor_ = end;
  count_ = count;
  next_ = 0;
}

}  // namespace eblow::osp::free
