#include <fmt/core.h>

#include <optional>
#include <unordered_set>
#include <utility>

#include "lp/core/program.hpp"
#include "lp/io/mps_fields.hpp"
#include "lp/io/mps_file.hpp"
#include "lp/support/file.hpp"
#include "lp/support/name_index.hpp"
#include "lp/support/text.hpp"

// A basis file lists departures from the slack basis. "XU COLUMN ROW" makes the column basic and
// puts the row at its upper bound, XL at its lower; "UL COLUMN" puts a column at its upper bound.
namespace eblow::lp {
namespace {

std::string without_spaces(std::string_view name) {
  std::string squeezed(name);
  std::erase(squeezed, ' ');
  return squeezed;
}

// The names as Clp has them: without spaces, and numbered where there are none.
template <typename Id>
IndexedVector<Id, std::string> names_in_file(const Model& model, IdRange<Id> ids, char prefix) {
  IndexedVector<Id, std::string> names;
  std::unordered_set<std::string> taken;
  for (const Id id : ids) {
    std::string name = without_spaces(model.name(id));
    if (name.empty()) name = fmt::format("{}{:07}", prefix, index(id));
    while (!taken.insert(name).second) name += '_';
    names.push_back(std::move(name));
  }
  return names;
}

template <typename Id>
NameIndex<Id> index_of(const IndexedVector<Id, std::string>& names) {
  NameIndex<Id> result;
  for (const Id id : names.ids()) result.insert(names[id], id);
  return result;
}

class BasisReader {
 public:
  BasisReader(std::string_view text, const std::string& file, const Model& model)
      : lines_(text, file),
        column_names_(names_in_file(model, model.columns(), 'C')),
        row_names_(names_in_file(model, model.rows(), 'R')) {
    basis_.rows.assign(model.row_count(), BasisStatus::basic);
    for (const Col col : model.columns()) {
      basis_.columns.push_back(resting_status(model.bounds(col), BasisStatus::at_lower));
    }
  }

  Basis read() {
    while (const auto line = lines_.next()) {
      const Fields words = Fields::free_format(*line);
      if (words.empty() || words[0].starts_with('*') || is_keyword(words[0], "NAME")) continue;
      if (is_keyword(words[0], "ENDATA")) return std::move(basis_);
      const std::optional<Fields> fixed = Fields::fixed_format(*line);
      read_record(!names_are_known(words) && fixed && names_are_known(*fixed) ? *fixed : words);
    }
    fail("the basis ends without ENDATA", "check that the file is complete");
  }

 private:
  static bool is_exchange(const Fields& fields) {
    return is_keyword(fields[0], "XU") || is_keyword(fields[0], "XL");
  }

  bool names_are_known(const Fields& fields) const {
    if (fields.size() < 2 || !columns_.find(without_spaces(fields[1]))) return false;
    return !is_exchange(fields) || (fields.size() > 2 && rows_.find(without_spaces(fields[2])));
  }

  // Clp may add a value to each record, which a basis does not need.
  void read_record(const Fields& fields) {
    const std::string_view type = fields[0];
    const bool exchange = is_exchange(fields);
    if (!exchange && !is_keyword(type, "UL") && !is_keyword(type, "LL") &&
        !is_keyword(type, "BS")) {
      fail(quote(type) + " is not a record of a basis file", "use XU, XL, UL or LL");
    }
    if (fields.size() < (exchange ? 3 : 2)) {
      fail("a name is missing", "write XU or XL with a column and a row, UL or LL with a column");
    }
    BasisStatus& column = basis_.columns[find(columns_, "column", fields[1])];
    if (exchange) {
      column = BasisStatus::basic;
      basis_.rows[find(rows_, "row", fields[2])] =
          is_keyword(type, "XU") ? BasisStatus::at_upper : BasisStatus::at_lower;
    } else if (!is_keyword(type, "BS")) {  // Clp's mark for a variable between its bounds
      column = is_keyword(type, "UL") ? BasisStatus::at_upper : BasisStatus::at_lower;
    }
  }

  template <typename Id>
  Id find(const NameIndex<Id>& names, const std::string& kind, std::string_view name) const {
    const std::optional<Id> id = names.find(without_spaces(name));
    if (!id) {
      fail("the model has no " + kind + " " + quote(name), "use a basis that was saved for it");
    }
    return *id;
  }

  [[noreturn]] void fail(const std::string& fault, const std::string& mend) const {
    throw InputError(lines_.location(), fault, mend);
  }

  LineReader lines_;
  IndexedVector<Col, std::string> column_names_;
  IndexedVector<Row, std::string> row_names_;
  NameIndex<Col> columns_ = index_of(column_names_);
  NameIndex<Row> rows_ = index_of(row_names_);
  Basis basis_;
};

}  // namespace

Basis read_basis(const std::string& path, const Model& model) {
  return parse_basis(read_file(path), path, model);
}

Basis parse_basis(std::string_view bytes, const std::string& file, const Model& model) {
  const std::string text = decode_text(std::string(bytes), file);
  return BasisReader(text, file, model).read();
}

std::string format_basis(const Basis& basis, const Model& model) {
  const auto column_names = names_in_file(model, model.columns(), 'C');
  const auto row_names = names_in_file(model, model.rows(), 'R');
  std::vector<Row> tight_rows;
  for (const Row row : basis.rows.ids()) {
    if (basis.rows[row] != BasisStatus::basic) tight_rows.push_back(row);
  }

  const std::string name = model.name().empty() ? "MODEL" : without_spaces(model.name());
  std::string text = "NAME          " + name + '\n';
  auto partner = tight_rows.begin();
  for (const Col col : basis.columns.ids()) {
    if (basis.columns[col] == BasisStatus::basic && partner != tight_rows.end()) {
      const Row row = *partner++;
      text += fmt::format(" {} {:8}  {}\n", basis.rows[row] == BasisStatus::at_upper ? "XU" : "XL",
                          column_names[col], row_names[row]);
    } else if (basis.columns[col] == BasisStatus::at_upper) {
      // Clp skips a record that has no second name.
      text += fmt::format(" UL {:8}  _dummy_\n", column_names[col]);
    }
  }
  return text + "ENDATA\n";
}

}  // namespace eblow::lp
