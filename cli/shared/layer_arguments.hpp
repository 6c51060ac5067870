#pragma once

#include "cli/framework/syntax.hpp"
#include "osp/model/job_options.hpp"

namespace eblow::cli {

// The flags that say what is written: --layer with its expressions, --bias, --invert and --window.
class LayerArguments {
 public:
  // --layer, in the present section of the help.
  Argument& describe_layers(Syntax& syntax);
  // The others, in a section of their own.
  void describe_derivation(Syntax& syntax);

  // Sets the members that these flags stand for.
  void apply_to(osp::JobOptions& options) const;

 private:
  osp::JobOptions given_;
};

}  // namespace eblow::cli
