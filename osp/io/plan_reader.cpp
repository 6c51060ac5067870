#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "lp/support/file.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"
#include "osp/io/json.hpp"
#include "osp/io/json_events.hpp"
#include "osp/io/number.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/model/table_rules.hpp"

namespace eblow::osp {
namespace {

// Trades the cost of looking against a late stop.
constexpr std::size_t kValuesBetweenPolls = 65'536;
constexpr const char* kGiveAPlan = "give a plan that 'eblow-solve TABLE.csv -o PLAN.json' wrote";

// Keys that it does not know are skipped with all they hold, so that later releases can add some.
class PlanReader : public JsonListener {
 public:
  PlanReader(std::string_view text, const std::string& file, const ReadOptions& options,
             Plan defaults)
      : scanner_(text, file), options_(options), plan_(std::move(defaults)) {}

  Plan read() {
    scanner_.scan(*this);
    return std::move(plan_);
  }

 private:
  enum class Scope { plan, stencil, region_shots, placements, placement, unknown };

  // An object or array that is open.
  struct Level {
    Scope scope;
    std::vector<std::string> keys{};  // the known ones met so far
  };

  void on_key(std::string_view key) override { key_ = key; }

  void on_value(JsonKind kind, std::string_view text) override {
    if (++values_ % kValuesBetweenPolls == 0) throw_if_interrupted(options_.interrupt);
    kind_ = kind;
    text_ = text;
    const std::size_t depth = levels_.size();
    if (depth == 0) return enter(Scope::plan, JsonKind::object);
    if (read_value(levels_.back().scope)) return;
    if (kind == JsonKind::object || kind == JsonKind::array) levels_.push_back({Scope::unknown});
  }

  void on_close() override {
    switch (levels_.back().scope) {
      case Scope::plan:
        require("the file", {"placements"});
        break;
      case Scope::stencil:
        require("the stencil", {"width", "height"});
        if (const auto fault = find_stencil_fault(plan_.stencil)) refuse(fault->fault, fault->mend);
        break;
      case Scope::placement:
        require("the placement", {"name", "x", "y"});
        break;
      default:
        break;
    }
    levels_.pop_back();
  }

  // Returns whether the value has a meaning there.
  bool read_value(Scope scope) {
    switch (scope) {
      case Scope::plan:
        return read_heading() || read_figure() || read_container();
      case Scope::stencil:
        return read("width", plan_.stencil.width) || read("height", plan_.stencil.height);
      case Scope::region_shots:
        check_count(plan_.region_shots.size(), limits::kRegions, "regions");
        plan_.region_shots.push_back(shots());
        return true;
      case Scope::placements:
        check_count(plan_.placements.size(), limits::kCandidates, "placements");
        key_ = "placement";
        enter(Scope::placement, JsonKind::object);
        plan_.placements.emplace_back();
        return true;
      case Scope::placement:
        return read("name", plan_.placements.back().name) || read("x", plan_.placements.back().x) ||
               read("y", plan_.placements.back().y);
      default:
        return false;
    }
  }

  bool read_heading() {
    if (meets("format")) {
      if (string() != kPlanFormat) refuse_value(fmt::format("not '{}'", kPlanFormat), kGiveAPlan);
    } else if (meets("version")) {
      if (number(try_parse_count) != kPlanVersion) {
        refuse_value(fmt::format("but this release reads version {}", kPlanVersion),
                     "use the release that wrote the plan, or a later one");
      }
    } else if (meets("unit")) {
      const std::optional<Unit> unit = parse_unit(string());
      if (!unit) refuse_value("which is unknown", "use um, nm or mm");
      plan_.unit = *unit;
    } else if (meets("seed")) {
      plan_.seed = seed();
    } else if (meets("status")) {
      plan_.status = status();
    } else {
      return read("method", plan_.method);
    }
    return true;
  }

  bool read_figure() {
    return read("shots", plan_.shots) || read("lower_bound", plan_.lower_bound) ||
           read("vsb_only_shots", plan_.vsb_only_shots);
  }

  bool read_container() {
    if (meets("stencil")) {
      enter(Scope::stencil, JsonKind::object);
    } else if (meets("region_shots")) {
      enter(Scope::region_shots, JsonKind::array);
      plan_.region_shots.clear();
    } else if (meets("placements")) {
      enter(Scope::placements, JsonKind::array);
      plan_.placements.clear();
    } else {
      return false;
    }
    return true;
  }

  // Whether the current value has this key, which may occur once.
  bool meets(std::string_view key) {
    if (key_ != key) return false;
    if (has_met(key)) refuse(fmt::format("the key \"{}\" is repeated", key), "keep one");
    levels_.back().keys.push_back(key_);
    return true;
  }

  bool has_met(std::string_view key) const {
    const std::vector<std::string>& keys = levels_.back().keys;
    return std::find(keys.begin(), keys.end(), key) != keys.end();
  }

  void require(std::string_view owner, std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
      if (has_met(key)) continue;
      refuse(fmt::format("{} has no \"{}\"", owner, key), fmt::format("add it, or {}", kGiveAPlan));
    }
  }

  void enter(Scope scope, JsonKind kind) {
    expect(kind_ == kind, kind == JsonKind::object ? "an object in { }" : "a list in [ ]");
    levels_.push_back({scope});
  }

  bool read(std::string_view key, std::string& target) {
    if (!meets(key)) return false;
    target = string();
    return true;
  }

  bool read(std::string_view key, Length& target) {
    if (!meets(key)) return false;
    target = number(try_parse_length);
    return true;
  }

  bool read(std::string_view key, Shots& target) {
    if (!meets(key)) return false;
    target = shots();
    return true;
  }

  std::string_view string() const {
    expect(kind_ == JsonKind::string, "text in quotes");
    return text_;
  }

  // Tools that keep decimals exact often write them as strings.
  template <typename Value>
  Value number(Parsed<Value> (*parser)(std::string_view, DecimalMark)) const {
    expect(kind_ == JsonKind::number || (kind_ == JsonKind::string && text_.find(',') == kNotFound),
           "a number");
    const auto [value, fault] = parser(text_, DecimalMark::point);
    if (fault != NumberFault::none)
      refuse_number(scanner_.location(), '"' + key_ + '"', text_, fault);
    return value;
  }

  Shots shots() const {
    const Shots count(number(try_parse_count));
    if (count < Shots{}) refuse_value("which is negative", kGiveAPlan);
    return count;
  }

  // A tool that holds numbers as doubles rounds a large seed. That costs the plan nothing.
  std::uint64_t seed() const {
    std::uint64_t exact = 0;
    const char* const end = text_.data() + text_.size();
    if (!text_.empty() && std::from_chars(text_.data(), end, exact).ptr == end) return exact;
    if (try_parse_count(text_, DecimalMark::point).fault == NumberFault::too_large) return 0;
    return number(try_parse_count);
  }

  PlanStatus status() const {
    for (const PlanStatus status : {PlanStatus::optimal, PlanStatus::finished,
                                    PlanStatus::time_limit, PlanStatus::interrupted}) {
      if (string() == to_string(status)) return status;
    }
    refuse_value("which is unknown", "use optimal, finished, time_limit or interrupted");
  }

  void check_count(std::size_t count, std::size_t limit, std::string_view what) const {
    if (count < limit) return;
    refuse(fmt::format("the plan has more {} than the limit of {}", what, limit), kGiveAPlan);
  }

  void expect(bool holds, std::string_view what) const {
    if (!holds) refuse(fmt::format("\"{}\" must be {}", key_, what), kGiveAPlan);
  }

  [[noreturn]] void refuse_value(const std::string& why, const std::string& mend) const {
    refuse(fmt::format("\"{}\" is {}, {}", key_, quote(text_), why), mend);
  }

  [[noreturn]] void refuse(const std::string& fault, const std::string& mend) const {
    throw InputError(scanner_.location(), fault, mend);
  }

  JsonScanner scanner_;
  const ReadOptions& options_;
  Plan plan_;
  std::vector<Level> levels_;
  std::size_t values_ = 0;
  // The current value.
  std::string key_ = "plan";
  JsonKind kind_ = JsonKind::literal;
  std::string_view text_;
};

Plan parse_bytes(std::string bytes, const std::string& file, const ReadOptions& options,
                 const Plan& defaults) {
  const std::string text = decode_text(std::move(bytes), file);
  const std::string_view content = trim(text);
  if (content.find_first_of("{[/") != 0) {
    throw InputError({file, 1},
                     content.empty() ? "the file is empty" : "this is not a plan, which is JSON",
                     kGiveAPlan);
  }
  return PlanReader(text, file, options, defaults).read();
}

}  // namespace

Plan read_plan(const std::string& path, const ReadOptions& options, const Plan& defaults) {
  return parse_bytes(read_file(path, options.interrupt), path, options, defaults);
}

Plan parse_plan(std::string_view bytes, const std::string& file, const ReadOptions& options,
                const Plan& defaults) {
  return parse_bytes(std::string(bytes), file, options, defaults);
}

}  // namespace eblow::osp
