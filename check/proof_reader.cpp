// Proof files to proofs. Nothing here bears on soundness: whatever it returns is verified.
#include "check/proof_json.hpp"
#include "model/numbers/numbers.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

using Json = nlohmann::json;

constexpr long most_bits = 1L << 22;

const Json& field(const Json& object, const char* name) {
  if (!object.is_object() || !object.contains(name))
    refuse_malformed(std::string("the field '") + name + "' is missing");
  return object[name];
}

const std::string& text(const Json& value) {
  if (!value.is_string()) refuse_malformed("a string is expected");
  return value.get_ref<const std::string&>();
}

int whole(const Json& value) {
  if (!value.is_number_integer() || std::abs(value.get<double>()) > 1e9)
    refuse_malformed("a small integer is expected");
  return value.get<int>();
}

template <class Read>
auto list(const Json& values, Read read) {
  if (!values.is_array()) refuse_malformed("a list is expected");
  std::vector<decltype(read(values))> result;
  result.reserve(values.size());
  for (const Json& value : values) result.push_back(read(value));
  return result;
}

/// Exponents are refused, so that a short file cannot ask for long numbers.
Rational number(const Json& value) {
  Rational result;
  if (text(value).find_first_not_of("-0123456789/") != std::string::npos ||
      mpq_set_str(raw(result), text(value).c_str(), 10) != 0 || mpz_sgn(mpq_denref(raw(result))) <= 0) {
    refuse_malformed(R"(numbers are written "p" or "p/q", with q > 0)");
  }
  mpq_canonicalize(raw(result));
  return result;
}

std::vector<Rational> numbers(const Json& values) { return list(values, number); }
std::vector<int> wholes(const Json& values) { return list(values, whole); }

template <class Read>
auto optional_field(const Json& object, const char* name, Read read) -> std::optional<decltype(read(object))> {
  if (!object.is_object()) refuse_malformed("an object is expected");
  if (!object.contains(name)) return std::nullopt;
  return read(object[name]);
}

Polynomial polynomial(const Json& value) {
  require_within_limit(value.size() <= limits::degree + 1, "a polynomial is past the degree limit of 20,000");
  return Polynomial::from_coefficients(numbers(value));
}

int direction(const Json& object) {
  const int sign = whole(field(object, "direction"));
  if (sign != 1 && sign != -1) refuse_malformed("a direction is 1 or -1");
  return sign;
}

int index(const Json& value) {
  if (whole(value) < 0) refuse_malformed("an index must not be negative");
  return whole(value);
}

int constraint(const Json& object) { return optional_field(object, "constraint", index).value_or(no_constraint); }

Multiplier multiplier(const Json& object) {
  return {whole(field(object, "constraint")), number(field(object, "weight")), numbers(field(object, "vector")),
          optional_field(object, "slope", numbers).value_or(std::vector<Rational>())};
}

Frame frame(const Json& object) { return {number(field(object, "center")), number(field(object, "radius"))}; }

Reason plain_reason(const Json& object) {
  Reason read{constraint(object), optional_field(object, "invariant", index).value_or(0),
              optional_field(object, "vector", numbers).value_or(std::vector<Rational>())};
  const std::size_t forms = object.count("invariant") + object.count("vector");
  if (forms > (read.constraint == no_constraint ? 0 : 1) || (object.contains("vector") && read.vector.empty()))
    refuse_malformed("a reason is empty, or names a constraint with either an invariant or a vector");
  return read;
}

Bracket bracket(const Json& object) {
  return {number(field(object, "from")), number(field(object, "to")), optional_field(object, "root", polynomial)};
}

Bracket witness(const Json& object) {
  if (object.contains("point") == object.contains("root")) refuse_malformed("a witness has either a point or a root");
  return object.contains("root") ? bracket(object) : Bracket{number(object["point"]), number(object["point"])};
}

bool flag(const Json& object, const char* name) { return object.value(name, Json()) == true; }

Piece piece(const Json& object, bool is_extended) {
  const std::string& kind = text(field(object, "kind"));
  const auto reason = [&](const Json& fields) {
    Reason read = plain_reason(fields);
    read.is_odd_part = is_extended && read.constraint == no_constraint && flag(fields, "odd");
    return read;
  };
  if (kind == "signs") return SignPiece{bracket(object), list(field(object, "reasons"), reason)};
  if (kind == "ray")
    return RayPiece{number(field(object, "start")), direction(object), reason(field(object, "reason"))};
  if (kind == "grid" && is_extended) return GridPiece{number(field(object, "from")), number(field(object, "to"))};
  if (kind != "dual" && kind != "excluded") refuse_malformed("unknown kind of piece");
  const int bits = whole(field(object, "bits"));
  require_within_limit(bits <= most_bits, "a piece is past the limit of 4,194,304 bits");
  return TaylorPiece{number(field(object, "from")),
                     number(field(object, "to")),
                     optional_field(object, "center", number),
                     bits,
                     kind == "excluded",
                     optional_field(object, "multiplier", multiplier),
                     optional_field(object, "frame", frame)};
}

WeightedSquare square(const Json& object) {
  return {constraint(object), number(field(object, "weight")), list(field(object, "vector"), polynomial)};
}

UnivariateProof univariate(const Json& root, const std::string& status, const std::string& form, bool is_extended) {
  UnivariateProof proof;
  if (is_extended) proof.reshaping = {optional_field(root, "frame", frame), flag(root, "without_kernels")};
  if (status == "unbounded" && form == "ray") {
    proof.unbounded_direction = direction(root);
    return proof;
  }
  if (status == "optimal") {
    proof.optimum =
        Optimum{number(field(root, "lower")), number(field(root, "upper")), witness(field(root, "witness"))};
  } else if (status != "infeasible") {
    refuse_malformed("the status does not fit the form");
  }
  if (form == "cover") {
    proof.argument = list(field(root, "pieces"), [&](const Json& object) { return piece(object, is_extended); });
  } else if (form == "sos") {
    proof.argument = list(field(root, "squares"), square);
  } else {
    refuse_malformed("unknown form");
  }
  return proof;
}

std::pair<Rational, Consequence> weighted_consequence(const Json& object) {
  const std::string& kind = text(field(object, "kind"));
  Consequence consequence{Consequence::Kind::product, wholes(field(object, "constraints")),
                          list(field(object, "variables"), index),
                          optional_field(object, "numbers", wholes).value_or(std::vector<int>())};
  if (kind == "parity") {
    consequence.kind = Consequence::Kind::parity;
  } else if (kind == "columns") {
    consequence.kind = Consequence::Kind::columns;
  } else if (kind == "sides") {
    consequence.kind = Consequence::Kind::sides;
  } else if (kind != "product") {
    refuse_malformed("unknown kind of redundant constraint");
  }
  return {number(field(object, "weight")), std::move(consequence)};
}

GramTerm gram_term(const Json& object) {
  GramTerm term{constraint(object),
                list(field(object, "monomials"), [](const Json& variables) { return list(variables, index); }),
                list(field(object, "gram"), numbers), optional_field(object, "between", index)};
  for (Monomial& monomial : term.monomials) std::ranges::sort(monomial);
  return term;
}

VariableBox variable_box(const Json& ranges) {
  return list(ranges, [](const Json& range) {
    return VariableRange{optional_field(range, "lower", number), optional_field(range, "upper", number)};
  });
}

LagrangianProof lagrangian(const Json& root, const std::string& status, bool is_extended) {
  if (status != "bounded" && status != "infeasible") refuse_malformed("the status does not fit the form");
  LagrangianProof proof{status == "bounded" ? std::optional(number(field(root, "lower"))) : std::nullopt,
                        list(field(root, "multipliers"), weighted_consequence), list(field(root, "grams"), gram_term)};
  if (!is_extended) return proof;
  proof.center = optional_field(root, "center", numbers).value_or(std::vector<Rational>());
  proof.box = optional_field(root, "box", variable_box).value_or(VariableBox());
  return proof;
}

SignStretch stretch(const Json& object) {
  return {optional_field(object, "from", number), optional_field(object, "to", number),
          optional_field(object, "root", polynomial)};
}

Place place(const Json& value) {
  if (!value.is_array()) return number(value);
  if (value.size() != 2) refuse_malformed("a place is a number, or a pair [a, b] for a + b pi");
  return {number(value[0]), number(value[1])};
}

Anchor anchor(const Json& value) {
  if (text(value) != "from" && text(value) != "to") refuse_malformed(R"(an anchor is "from" or "to")");
  return text(value) == "from" ? Anchor::from : Anchor::to;
}

Segment plain_segment(const Json& object, const Accuracy& accuracy = {}) {
  return {optional_field(object, "from", place).value_or(Place::infinity(-1)),
          optional_field(object, "to", place).value_or(Place::infinity(1)),
          optional_field(object, "anchor", anchor).value_or(Anchor::none), accuracy};
}

EnclosedPiece enclosed_piece(const Json& object) {
  const Accuracy accuracy{whole(field(object, "order")), whole(field(object, "bits")), flag(object, "regrouped")};
  if (accuracy.order < 1 || accuracy.bits < 2)
    refuse_malformed("a piece needs an order of at least 1, and at least 2 bits");
  require_within_limit(accuracy.order <= most_series_order && accuracy.bits <= most_series_bits,
                       "a piece is past the limit of order 256 or 1,048,576 bits");
  return {plain_segment(object, accuracy), flag(object, "cases")};
}

ExpressionProof with_expressions(const Json& root, const std::string& status, const std::string& form) {
  ExpressionProof proof;
  if (status == "optimal") {
    proof = {Status::optimal, number(field(root, "lower")), number(field(root, "upper"))};
  } else if (status == "unbounded") {
    proof.status = Status::unbounded;
  } else if (status != "infeasible") {
    refuse_malformed("the status does not fit the form");
  }
  const auto read = [&](auto argument, auto read_piece) {
    if (status != "unbounded") argument.pieces = list(field(root, "pieces"), read_piece);
    if (status != "infeasible") argument.witness = read_piece(field(root, "witness"));
    return argument;
  };
  if (form == "enclosures") {
    proof.argument = read(EnclosuresArgument(), enclosed_piece);
  } else if (form == "signs") {
    const int side = status == "infeasible" ? 0 : optional_field(field(root, "witness"), "side", whole).value_or(0);
    if (std::abs(side) > 1) refuse_malformed("a side is -1, 0 or 1");
    proof.argument = read(SignsArgument{{}, {}, side}, stretch);
  } else {
    refuse_malformed("unknown form");
  }
  return proof;
}

template <class Value, std::size_t Size>
Value named(const Json& value, const std::array<std::string_view, Size>& names) {
  const auto found = std::ranges::find(names, text(value));
  if (found == names.end()) refuse_malformed("unknown topic or mark");
  return static_cast<Value>(found - names.begin());
}

std::pair<Place, Place> place_pair(const Json& object) {
  return {place(field(object, "from")), place(field(object, "to"))};
}

ChartPart chart_part(const Json& object) {
  const std::string& by = text(field(object, "by"));
  if (by != "signs" && by != "enclosures") refuse_malformed(R"(a chart is by "signs" or by "enclosures")");
  ChartPart part{by == "signs", flag(object, "as_written") ? Powers::kept : Powers::expanded,
                 flag(object, "without_kernels")};
  part.pieces = list(field(object, "pieces"), [&](const Json& each) {
    return ChartPiece{part.by_signs ? plain_segment(each) : enclosed_piece(each).segment,
                      optional_field(each, "bracket", place_pair)};
  });
  part.factors_waves = flag(object, "factored_waves");
  return part;
}

ChartProof chart_proof(const Json& root) {
  ChartProof proof{named<Topic>(field(root, "topic"), topic_names)};
  const Json& entries = field(root, "chart");
  if (!entries.is_array()) refuse_malformed("a list is expected");
  for (const Json& entry : entries) {
    if (proof.claim.gaps.size() == proof.claim.points.size()) {
      proof.claim.gaps.push_back(named<Mark>(entry, mark_names));
      continue;
    }
    auto [from, to] = place_pair(entry);
    proof.claim.points.push_back({std::move(from), std::move(to), named<Mark>(field(entry, "mark"), mark_names),
                                  flag(entry, "jumps"), flag(entry, "jumps_after")});
  }
  proof.parts = root.contains("parts") ? list(root["parts"], chart_part) : std::vector{chart_part(root)};
  proof.is_periodic = flag(root, "periodic");
  return proof;
}

Extent extent(const Json& object) {
  return {optional_field(object, "from", number), optional_field(object, "to", number)};
}

PeriodWindow window(const Json& object) {
  return {extent(object), flag(object, "without_objective"), flag(object, "without_bounds")};
}

Places places(const Json& root) {
  return {list(field(root, "places"), extent), optional_field(root, "sublevel", chart_part)};
}

Integer integer(const Json& value) {
  Integer result;
  if (text(value).find_first_not_of("-0123456789") != std::string::npos ||
      mpz_set_str(result.backend().data(), text(value).c_str(), 10) != 0)
    refuse_malformed("the entries of this matrix are whole numbers");
  require_within_limit(mpz_sizeinbase(result.backend().data(), 2) <= 2 * most_response_bits,
                       "an entry is past the limit of 8,192 bits");
  return result;
}

int exponent(const Json& value) {
  require_within_limit(std::abs(whole(value)) <= 100'000, "an exponent is past the limit of 100,000");
  return whole(value);
}

/// With `is_triangle`, row k has k + 1 entries.
BinaryMatrix binary_matrix(const Json& root, const std::string& name, bool is_triangle = false) {
  auto rows = list(field(root, name.c_str()), [](const Json& row) { return list(row, integer); });
  const int columns = is_triangle || rows.empty() ? count(rows) : count(rows.front());
  for (int k = 0; k < count(rows); ++k) {
    if (count(rows[k]) != (is_triangle ? k + 1 : columns))
      refuse_malformed("a row of '" + name + "' has the wrong length");
  }
  BinaryMatrix matrix{count(rows), columns, exponent(field(root, (name + "_exponent").c_str()))};
  for (std::vector<Integer>& row : rows) {
    row.resize(columns);
    std::ranges::move(row, std::back_inserter(matrix.entries));
  }
  return matrix;
}

SparseMatrix hidden_rows(const Json& values) {
  const RationalRows rows = list(values, numbers);
  SparseMatrix matrix(count(rows), rows.empty() ? 0 : count(rows.front()));
  for (int i = 0; i < count(rows); ++i) {
    if (count(rows[i]) != matrix.columns()) refuse_malformed("hidden vectors differ in length");
    for (int j = 0; j < matrix.columns(); ++j) matrix.add(i, j, rows[i][j]);
  }
  return matrix;
}

ResponseProof response_proof(const Json& root, const std::string& status) {
  if (status == "unbounded") return {Status::unbounded};
  if (status != "optimal") refuse_malformed("the status does not fit the form");
  const int bits = whole(field(root, "bits"));
  require_within_limit(bits <= most_response_bits && field(root, "hidden").size() <= 2 * limits::model_size,
                       "the proof is past the limit of 4,096 bits, or of 1,000 steps that hide states");
  return {Status::optimal,
          number(field(root, "lower")),
          number(field(root, "upper")),
          list(field(root, "hidden"), hidden_rows),
          flag(root, "heeds_from"),
          flag(root, "heeds_to"),
          bits,
          {list(field(root, "scales"), exponent), binary_matrix(root, "storage", true), binary_matrix(root, "squares")},
          number(field(root, "height")),
          binary_matrix(root, "witness")};
}

Proof::Content document(const Json& root);

Proof inner_proof(const Json& object) { return Proof(std::make_shared<Proof::Content>(document(object))); }

WeightedCut weighted_cut(const Json& object) {
  return {{index(field(object, "constraint")), number(field(object, "position")), numbers(field(object, "vector"))},
          number(field(object, "weight")),
          flag(object, "solved")};
}

SparseMatrix::Row sparse_row(const Json& terms) {
  const auto pairs = list(
      terms, [](const Json& term) { return std::pair(index(field(term, "unknown")), number(field(term, "step"))); });
  return {pairs.begin(), pairs.end()};
}

DesignProof design_proof(const Json& root, const std::string& status) {
  DesignProof proof;
  if (status == "optimal" || status == "feasible") {
    proof = {status == "optimal" ? DesignStatus::optimal : DesignStatus::feasible, number(field(root, "lower")),
             number(field(root, "upper"))};
  } else if (status == "unbounded") {
    proof.status = DesignStatus::unbounded;
    proof.direction = {numbers(field(root, "direction")), list(field(root, "direction_margins"), inner_proof)};
  } else if (status != "infeasible") {
    refuse_malformed("the status does not fit the form");
  }
  if (status != "infeasible")
    proof.design = {numbers(field(root, "values")), list(field(root, "margins"), inner_proof)};
  if (status == "unbounded") return proof;
  proof.atoms = {whole(field(root, "bits")), list(field(root, "atoms"), weighted_cut),
                 list(field(root, "idle"), sparse_row)};
  if (proof.atoms.bits < 2) refuse_malformed("atoms need at least 2 bits");
  require_within_limit(proof.atoms.bits <= most_atom_bits && count(proof.atoms.atoms) <= 4 * limits::unknowns,
                       "the proof is past the limit of 16,384 bits, or of 8,000 atoms");
  return proof;
}

Proof::Content of_version(const Json& root, int version) {
  const std::string& form = text(field(root, "form"));
  const bool is_extended = version >= extended_proof_version;
  if (version >= listing_proof_version && form == "chart") return {chart_proof(root)};
  if (is_extended && form == "parts") return {PiecewiseProof{list(field(root, "parts"), inner_proof)}};
  const std::string& status = text(field(root, "status"));
  if (version >= design_proof_version && form == "design") return {design_proof(root, status)};
  if (version >= response_proof_version && form == "storage") return {response_proof(root, status)};
  if (version == expression_proof_version || (version >= listing_proof_version && form == "signs"))
    return {with_expressions(root, status, form)};
  if (is_extended && form == "enclosures") {
    ExpressionProof proof = with_expressions(root, status, form);
    if (flag(root, "as_written")) proof.powers = Powers::kept;
    proof.factors_waves = flag(root, "factored_waves");
    if (flag(root, "by_rows")) proof.sums = Sums::kept;
    if (version >= listing_proof_version) proof.phase = optional_field(root, "phase", number);
    return {std::move(proof)};
  }
  if (form == "lagrangian") return {lagrangian(root, status, is_extended)};
  return {univariate(root, status, form, is_extended)};
}

Proof::Content document(const Json& root) {
  if (text(field(root, "format")) != "atomopt-proof") refuse_malformed("this is not an atomopt proof");
  const int version = whole(field(root, "version"));
  if (version < polynomial_proof_version || version > design_proof_version)
    refuse_malformed("this release reads format versions 1 to 7 only");
  Proof::Content content = of_version(root, version);
  if (version >= listing_proof_version && root.contains("places") && !root.contains("parts"))
    content.places = places(root);
  if (version >= listing_proof_version) content.window = optional_field(root, "window", window);
  content.sums_cosines = version >= design_proof_version && flag(root, "summed_cosines");
  return content;
}

}  // namespace

Proof::Content read_proof(std::string_view bytes) { return document(parse_proof_json(bytes)); }

}  // namespace atomopt
