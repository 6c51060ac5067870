#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "osp/fracture/pieces.hpp"

namespace eblow::osp::layout {

// A *model* is a piece that stands in for those that agree with it within the tolerance, so that
// one character writes them all. Cuts never move: a model has them on the same lines.
class Models {
 public:
  explicit Models(const GridWriter& writer) : writer_(writer) {}

  // Without a tolerance it keeps none.
  void add(const std::shared_ptr<const Piece>& model);

  // The model of most nearly the same area that agrees with the piece, if any, seen from the piece.
  std::optional<PlacedPiece> model_for(const Piece& piece) const;

  // Replaces each piece by its model, where may_move(its bounds, the model's) holds. The stand-in
  // keeps the piece's shots and remembers it, so what no character takes is written as it was
  // drawn.
  void stand_in(std::vector<PlacedPiece>& pieces,
                const std::function<bool(const Rect&, const Rect&)>& may_move) const;

 private:
  struct Model {
    std::shared_ptr<const Piece> piece;
    double area;
  };

  GridWriter writer_;
  std::multimap<Point, Model> by_size_;
};

// Chooses models among the pieces, the commonest first, and lets them stand in for the others.
void unify_alike(std::vector<PlacedPiece>& pieces, const GridWriter& writer);

// The piece that it stands in for, or else itself.
PlacedPiece as_drawn(const PlacedPiece& placed);

}  // namespace eblow::osp::layout
