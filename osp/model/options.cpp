#include "osp/model/options.hpp"

namespace eblow::osp {

std::string to_string(Method method) {
  if (method == Method::eblow) return "eblow";
  if (method == Method::yuan) return "yuan";
  return method == Method::greedy ? "greedy" : "best";
}

}  // namespace eblow::osp
