#include "osp/free/shelves/exchange_sieve.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::osp::free {
namespace {

// Out of 256 exchanges, so many move one piece without taking another back.
constexpr std::uint64_t kTransferDraws = 16;
// A partner is within 2, 4, ..., 2^kPartnerScales places along a kinship.
constexpr std::uint64_t kPartnerScales = 6;

}  // namespace

inline float ExchangeSieve::Place::charge(const Sketch& piece) const {
  const float depth =
      piece.height - clear - std::min(piece.bottom, bottom) - std::min(piece.top, top);
  // A compiler would turn the maximum with zero into a branch.
  const float excess = (depth + std::abs(depth)) / 2;
  return (per_excess * excess + per_width) * piece.width + per_profit * piece.profit;
}

ExchangeSieve::ExchangeSieve(const ShelfStock& stock) : stock_(&stock), places_{{.per_profit = 1}} {
  pieces_.reserve(stock.pieces().size());
  for (const Piece& piece : stock.pieces()) {
    pieces_.push_back({static_cast<float>(piece.height), static_cast<float>(piece.ends.before),
                       static_cast<float>(piece.ends.after),
                       static_cast<float>(piece.core_width())});
  }
}

void ExchangeSieve::set_shelf(ShelfId id, const Frame& frame, const Tariff& tariff) {
  const std::size_t place = index(id) + 1;
  if (place >= places_.size()) places_.resize(place + 1);
  places_[place] = {.clear = static_cast<float>(frame.clear),
                    .bottom = static_cast<float>(frame.bands.before),
                    .top = static_cast<float>(frame.bands.after),
                    .per_excess = static_cast<float>(tariff.per_excess),
                    .per_width = static_cast<float>(tariff.per_width),
                    .relief = static_cast<float>(tariff.relief)};
}

void ExchangeSieve::seat(PieceId id, ShelfId shelf) {
  static_assert(index(kOffStencil) == -1);
  Sketch& piece = pieces_[id];
  piece.place = index(shelf) + 1;
  piece.cost = places_[piece.place].charge(piece);
}

void ExchangeSieve::refill(double most_cost, Random& random) {
  const std::size_t pieces = pieces_.size();
  if (cursor_ >= pieces) {
    cursor_ = 0;
    kinship_ = (kinship_ + 1) % stock_->kinships().size();
  }
  const std::vector<PieceId>& order = stock_->kinships()[kinship_];
  const auto most = static_cast<float>(most_cost);
  const std::size_t end = std::min(pieces, cursor_ + kBatch);
  Random stream = random.split();
  std::size_t count = 0;
  for (std::size_t at = cursor_; at < end; ++at) {
    const std::uint64_t bits = stream.next();
    const std::size_t reach = std::size_t{2} << ((bits & 0xff) * kPartnerScales >> 8);
    std::size_t partner = at + 1 + (bits >> 32 & (reach - 1));
    if (partner >= pieces) partner %= pieces;
    const std::array pair{order[at], order[partner]};
    const std::size_t first = bits >> 8 & 1;
    const Proposal proposal{pair[first], pair[1 - first], (bits >> 16 & 0xff) >= kTransferDraws};

    const Sketch& mover = pieces_[proposal.mover];
    const Sketch& host = pieces_[proposal.host];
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
