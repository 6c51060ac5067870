#include "osp/shots/listing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/model/writer.hpp"
#include "osp/shots/deviations.hpp"
#include "osp/shots/dosed_job.hpp"
#include "osp/shots/gzip_sink.hpp"
#include "osp/shots/list_file.hpp"

namespace eblow::osp::shots {
namespace {

// Several times what the usual number of classes leaves.
constexpr double kWorryingError = 0.03;

// Adds up the fields that are written.
class ShotTally {
 public:
  ShotTally(const Job& job, const Doses& doses)
      : unit_(job.unit()),
        doses_(doses),
        class_shots_(doses.classes().size()),
        dose_sums_(job.regions().total()),
        summary_{.regions = std::vector<ShotSummary::Region>(job.regions().total())} {}

  void add(const Field& field) {
    for (const Shot& shot : field.shots) {
      const std::size_t number = doses_.class_of(shot);
      ++class_shots_[number];
      dose_sums_[field.region] += doses_.classes().dose(number);
    }
    summary_.regions[field.region].shots += Shots(field.shots.size());
    ++summary_.regions[field.region].fields;
    summary_.shots += Shots(field.shots.size());
    ++summary_.fields;
    summary_.path_length += field.path_length * unit_.to_double() / kTicksPerUnit;
  }

  ShotSummary finish(const WriterSettings& writer) && {
    for (std::size_t i = 0; i < class_shots_.size(); ++i) {
      if (class_shots_[i] == 0) continue;
      summary_.doses.push_back(
          {static_cast<int>(i), doses_.classes().dose(i), Shots(class_shots_[i])});
    }
    if (!tells_time(writer)) return std::move(summary_);
    for (std::size_t i = 0; i < dose_sums_.size(); ++i) {
      ShotSummary::Region& region = summary_.regions[i];
      region.time = writing_time(writer, dose_sums_[i], region.shots.count(), region.fields);
      summary_.seconds = std::max(summary_.seconds.value_or(0), region.time->total());
    }
    return std::move(summary_);
  }

 private:
  Length unit_;
  const Doses& doses_;
  std::vector<std::int64_t> class_shots_;
  std::vector<double> dose_sums_;  // of each region
  ShotSummary summary_;
};

struct ListedStretch {
  std::vector<Field> fields{};
  std::string lines{};
};

Listing write_in_order(const Route& route, const Doses& doses, const WriterSettings& writer,
                       const ShotOutputs& outputs) {
  const Job& job = route.job();
  Listing listing;
  ShotTally tally(job, doses);
  const ListLines lines(job, doses);
  std::optional<GzipSink> gzip;
  std::optional<DosedJob> dosed_job;
  if (outputs.list && outputs.gzips_list) gzip.emplace(outputs.list);
  if (outputs.dosed_job) dosed_job.emplace(job, doses, outputs);
  if (outputs.report) listing.picture.emplace(job);
  const auto write_list = [&](std::string_view text) {
    if (outputs.list) gzip ? gzip->write(text) : outputs.list(text);
  };

  const auto order = [&](const Stretch& stretch) {
    ListedStretch listed{route.fields_of(stretch)};
    for (const Field& field : listed.fields) {
      if (outputs.list) lines.append(field, listed.lines);
    }
    return listed;
  };
  write_list(kListHeader);
  route.walk("writing order", order, [&](const ListedStretch& listed) {
    write_list(listed.lines);
    for (const Field& field : listed.fields) {
      tally.add(field);
      if (dosed_job) dosed_job->add(field);
      if (listing.picture) listing.picture->add(field, doses);
    }
  });

  if (gzip) gzip->finish();
  if (dosed_job) dosed_job->finish();
  listing.summary = std::move(tally).finish(writer);
  if (outputs.dose_table) outputs.dose_table(dose_table(listing.summary.doses));
  return listing;
}

}  // namespace

void validate(const WriterSettings& settings) {
  const Writer writer(settings);
  tells_time(writer.given());
  backscatter_of(writer.given());
}

Listing list_job(const Job& job, const WriterSettings& settings, const ShotOutputs& outputs,
                 const Control& control) {
  const Writer writer(settings);
  if (tells_time(settings) && !settings.dose) {
    control.warn("the seconds leave out the exposure itself; give --dose and --current-density");
  }
  const std::optional<Backscatter> backscatter = backscatter_of(settings);
  if (!backscatter || job.extent().is_empty()) {
    return write_in_order(Route(job, writer.field(), control), {}, settings, outputs);
  }

  const Rasteriser rasteriser(job, backscatter->range);
  const Route route(job, writer.field(), control);
  const Doses doses(route, rasteriser, *backscatter, writer.dose_classes());
  Deviations deviations = find_deviations(route, rasteriser, *backscatter, doses);
  if (const ShotSummary::Deviation& error = deviations.largest_error;
      error.share > kWorryingError) {
    control.warn(fmt::format(
        "the energy is {:.1f}% off at {}, {}; give more --dose-classes, or check the backscatter",
        100 * error.share, to_string(error.x), to_string(error.y)));
  }
  Listing listing = write_in_order(route, doses, settings, outputs);
  listing.backscatter = backscatter;
  listing.summary.largest_error = std::move(deviations.largest_error);
  listing.summary.uneven_characters = std::move(deviations.uneven_characters);
  return listing;
}

}  // namespace eblow::osp::shots
