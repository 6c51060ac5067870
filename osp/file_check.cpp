#include "osp/file_check.hpp"

#include <fmt/core.h>

#include <sstream>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/check/job_judge.hpp"
#include "osp/check/stencil_judge.hpp"
#include "osp/io/number.hpp"
#include "osp/io/writer_keys.hpp"
#include "osp/job/expose.hpp"
#include "osp/job/inputs.hpp"
#include "osp/model/threads.hpp"
#include "osp/report/markup.hpp"

namespace eblow::osp {
namespace {

namespace check = layout::check;

Finding to_finding(const check::Findings& findings, check::Rule rule, Length unit,
                   std::string text) {
  Finding finding{std::string(text_of(rule).key), findings.count(rule),
                  std::string(text_of(rule).noun), std::move(text)};
  for (const auto& [where, note] : findings.places(rule)) {
    if (where.is_empty()) continue;
    finding.places.push_back(
        {unit * where.low.x, unit * where.low.y, unit * where.high.x, unit * where.high.y, note});
  }
  return finding;
}

FileCheck check_rules_of(const layout::Stencil& stencil, const JobOptions& options) {
  const check::StencilVerdict verdict = check::judge_stencil(stencil, options.writer);
  FileCheck result{
      .rules = verdict.rules, .characters = stencil.characters.size(), .stencil = verdict.figures};
  const std::vector<check::Rule> broken = verdict.findings.broken_rules();
  const std::vector<std::string> texts = describe_faults(verdict, stencil.unit);
  for (std::size_t i = 0; i < broken.size(); ++i) {
    result.faults.push_back(
        to_finding(verdict.findings, broken[i], stencil.unit, "the stencil " + texts[i]));
    result.faults.back().is_on_stencil = true;
  }
  return result;
}

// Reads what LayerView::description() wrote. A bias, tone or window of the options' own stays.
void take_marked_layer(const check::FinishedJob& job, JobOptions& options) {
  const std::string& text = job.marks().layer;
  if (text.empty()) {
    throw InputError({job.file()}, "the job does not tell its layer", "give --layer L/D");
  }
  std::istringstream words(text);
  const auto next = [&](char end = ' ') {
    std::string word;
    std::getline(words, word, end);
    return word;
  };
  const auto length = [&](char end = ' ') { return parse_length(next(end), {job.file()}); };
  try {
    add_layer(options, next());
    for (std::string word = next(); !word.empty(); word = next()) {
      if (word == "bias") {
        const Length bias = length();
        if (options.bias == Length{}) options.bias = bias;
      } else if (word == "window") {
        const LayoutWindow window{length(','), length(','), length(','), length()};
        options.window = options.window.value_or(window);
      } else if (word == "inverted") {
        options.invert = true;
      } else {
        layout::refuse_mark("layer", text, job.file());
      }
    }
  } catch (const InputError&) {
    layout::refuse_mark("layer", text, job.file());
  }
}

// The options, with what the job says of itself where they are silent.
JobOptions completed(JobOptions options, const check::FinishedJob& job) {
  WriterSettings& writer = options.writer;
  if (!writer.max_shot && options.max_shot != Length{}) writer.max_shot = options.max_shot;
  if (!writer.regions && (options.region_columns != 1 || options.region_rows != 1)) {
    writer.regions = {options.region_columns, options.region_rows};
  }
  writer = layout::with_marked(std::move(writer), job.marks().writer);
  if (options.layers.empty()) take_marked_layer(job, options);
  if (options.layers.size() > 1) {
    throw InputError({"--layer"}, "a job writes one layer", "give it once, and check each job");
  }
  options.survey_layers = false;
  layout::validate(options);
  return options;
}

void warn_of_other_source(const check::FinishedJob& job, const layout::LayerWork& work,
                          const Control& control) {
  const check::JobMarks& marks = job.marks();
  if (!marks.layer.empty() && marks.layer != work.view.description()) {
    control.warn(fmt::format("{}: the job was made for layer {}, and is checked against {}",
                             job.file(), quote(marks.layer), quote(work.view.description())));
  } else if (marks.die && job.unit() == work.unit() && *marks.die != work.view.die()) {
    control.warn(fmt::format("{}: the job was made for a die of other bounds. Is this its layout?",
                             job.file()));
  }
}

void add_job(const check::FinishedJob& job, const check::JobVerdict& verdict, FileCheck& result) {
  for (const check::RuleText& text : check::kRules) {
    if (verdict.findings.count(text.rule) == 0) continue;
    std::vector<Finding>& list = is_fault(text.rule) ? result.faults : result.remarks;
    list.insert(text.rule == check::Rule::wrong_stencil ? list.begin() : list.end(),
                to_finding(verdict.findings, text.rule, job.unit(),
                           "the job " + describe_first(verdict.findings, text.rule, job.unit())));
  }
  FileCheck::Job counts{.figures = verdict.figures, .top_cell = job.chip().top().name};
  for (std::size_t region = 0; region < verdict.shaped_shots.size(); ++region) {
    const Shots by_characters(verdict.character_shots[region]);
    const Shots shaped(verdict.shaped_shots[region]);
    counts.region_shots.push_back(by_characters + shaped);
    counts.character_shots += by_characters;
    counts.vsb_shots += shaped;
  }
  result.job = std::move(counts);
}

FileCheck check_both(const layout::Stencil& stencil, const std::string& layout_path,
                     const check::FinishedJob& job, JobOptions options, const Control& control) {
  options.writer = layout::with_marked(std::move(options.writer), stencil.rules);
  FileCheck result = check_rules_of(stencil, options);
  const bool knows_max_shot = options.writer.max_shot.has_value();
  if (!knows_max_shot) {
    control.warn(job.file() +
                 ": the job does not tell its largest shot, so the shots' size is not "
                 "checked; give --max-shot");
    options.writer.min_shot = options.writer.min_shot.value_or(Length{});
    options.writer.max_shot =
        std::max({stencil.aperture, Length(kTicksPerUnit), *options.writer.min_shot});
  }
  const Writer writer = writer_for(stencil, options);
  const std::vector<layout::Chip> chips = layout::read_chips({layout_path}, options, control);
  const std::vector<layout::LayerWork> layers = prepare_layers(chips, writer, options);
  const layout::LayerWork& work = layers.front();
  warn_of_other_source(job, work, control);

  GridWriter rules = work.writer;
  result.rules = overlaid(result.rules, layout::shot_rules_in_force(writer, work.unit()));
  if (!knows_max_shot) {
    rules.max_shot = 0;
    result.rules.max_shot.reset();
  }
  const auto show = [&](std::size_t done, std::size_t total) {
    control.progress("checking the job", done, total);
  };
  add_job(job,
          judge_job(job, stencil, check::WantedLayer(work.view), rules, work.regions,
                    {control.poll(), show}),
          result);
  return result;
}

// KLayout reads a text value as a string in quotes.
std::string marker_items(const Finding& finding, const std::string& cell) {
  std::string items;
  for (const auto& [left, bottom, right, top, note] : finding.places) {
    std::string values = fmt::format("<value>box: ({},{};{},{})</value>", to_string(left),
                                     to_string(bottom), to_string(right), to_string(top));
    std::string quoted;
    for (const char letter : note) {
      if (letter == '\'' || letter == '\\') quoted += '\\';
      quoted += letter;
    }
    if (!note.empty()) values += "<value>text: '" + report::escape_markup(quoted) + "'</value>";
    items += fmt::format(
        "  <item><category>{}</category><cell>{}</cell><multiplicity>1</multiplicity>"
        "<values>{}</values></item>\n",
        finding.rule, cell, values);
  }
  if (!items.empty()) return items;
  return fmt::format("  <item><category>{}</category><cell>{}</cell><values/></item>\n",
                     finding.rule, cell);
}

}  // namespace

FileCheck check_stencil_file(const std::string& stencil, const JobOptions& options) {
  const Control control(options);
  return with_threads(options.threads, [&] {
    return check_rules_of(survey_stencil(layout::read_stencil_layout(stencil, options, control)),
                          options);
  });
}

FileCheck check_job_file(const std::string& stencil, const std::string& layout,
                         const std::string& job, const JobOptions& options) {
  const Control control(options);
  return with_threads(options.threads, [&] {
    const layout::Stencil surveyed =
        survey_stencil(layout::read_stencil_layout(stencil, options, control));
    control.progress("reading " + printable(job));
    const check::FinishedJob finished = check::read_job(
        job, {.skip_missing_cells = options.skip_missing_cells, .interrupt = options.interrupt},
        options.layers.empty() ? std::nullopt : std::optional(options.layers.front().number));
    for (const std::string& warning : finished.chip().library.warnings) control.warn(warning);
    return check_both(surveyed, layout, finished, completed(options, finished), control);
  });
}

std::string format_markers(const FileCheck& check) {
  const std::string stencil_cell = "STENCIL";
  const std::string job_cell =
      check.job ? report::escape_markup(check.job->top_cell) : stencil_cell;
  std::string categories;
  std::string items;
  for (const std::vector<Finding>* findings : {&check.faults, &check.remarks}) {
    for (const Finding& finding : *findings) {
      categories +=
          fmt::format("  <category><name>{}</name><description>{}</description></category>\n",
                      finding.rule, report::escape_markup(finding.text));
      items += marker_items(finding, finding.is_on_stencil ? stencil_cell : job_cell);
    }
  }
  const auto cell = [](const std::string& name) {
    return "  <cell><name>" + name + "</name></cell>\n";
  };
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<report-database>\n"
      " <description>eblow-solve check</description>\n <top-cell>{}</top-cell>\n"
      " <categories>\n{}</categories>\n <cells>\n{}{}</cells>\n <items>\n{}</items>\n"
      "</report-database>\n",
      job_cell, categories, cell(stencil_cell), job_cell == stencil_cell ? "" : cell(job_cell),
      items);
}

}  // namespace eblow::osp
