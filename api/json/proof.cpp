// Proofs to proof files.
#include <nlohmann/json.hpp>

#include "check/proof.hpp"
#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

using Json = nlohmann::ordered_json;

template <class Value, class Write>
Json list(const std::vector<Value>& values, Write write) {
  Json result = Json::array();
  for (const Value& value : values) result.push_back(write(value));
  return result;
}

Json number(const Rational& value) { return value.str(); }
Json numbers(const std::vector<Rational>& values) { return list(values, number); }

Json polynomial(const Polynomial& value) {
  const Polynomial expanded = value.in_basis(Basis::monomial);
  Json result = Json::array();
  for (int k = 0; k <= expanded.degree(); ++k) result.push_back(number(expanded.coefficient(k)));
  return result;
}

Json about(int constraint) { return constraint == no_constraint ? Json::object() : Json{{"constraint", constraint}}; }

Json reason(const Reason& value) {
  Json result = about(value.constraint);
  if (!value.vector.empty()) {
    result["vector"] = numbers(value.vector);
  } else if (value.constraint != no_constraint) {
    result["invariant"] = value.invariant;
  }
  if (value.is_odd_part) result["odd"] = true;
  return result;
}

Json with_bracket(Json object, const Bracket& bracket) {
  object["from"] = number(bracket.from);
  object["to"] = number(bracket.to);
  if (bracket.root) object["root"] = polynomial(*bracket.root);
  return object;
}

Json frame(const Frame& value) { return {{"center", number(value.center)}, {"radius", number(value.radius)}}; }

Json piece(const Piece& value) {
  if (const auto* ray = std::get_if<RayPiece>(&value)) {
    return {
        {"kind", "ray"}, {"start", number(ray->start)}, {"direction", ray->direction}, {"reason", reason(ray->reason)}};
  }
  if (const auto* signs = std::get_if<SignPiece>(&value)) {
    Json result = with_bracket({{"kind", "signs"}}, signs->bracket);
    result["reasons"] = list(signs->reasons, reason);
    return result;
  }
  if (const auto* grid = std::get_if<GridPiece>(&value))
    return with_bracket({{"kind", "grid"}}, {grid->from, grid->to});
  const auto& taylor = std::get<TaylorPiece>(value);
  Json result = with_bracket({{"kind", taylor.excludes ? "excluded" : "dual"}}, {taylor.from, taylor.to});
  if (taylor.center) result["center"] = number(*taylor.center);
  result["bits"] = taylor.bits;
  if (taylor.frame) result["frame"] = frame(*taylor.frame);
  if (taylor.multiplier) {
    const Multiplier& multiplier = *taylor.multiplier;
    Json term = {{"constraint", multiplier.constraint},
                 {"weight", number(multiplier.weight)},
                 {"vector", numbers(multiplier.vector)}};
    if (!multiplier.slope.empty()) term["slope"] = numbers(multiplier.slope);
    result["multiplier"] = std::move(term);
  }
  return result;
}

Json square(const WeightedSquare& value) {
  Json result = about(value.constraint);
  result["weight"] = number(value.weight);
  result["vector"] = list(value.vector, polynomial);
  return result;
}

Json header(const char* form, const char* status, int version = polynomial_proof_version) {
  return {{"format", "atomopt-proof"}, {"version", version}, {"form", form}, {"status", status}};
}

bool needs_format_3(const Piece& piece) {
  const auto* signs = std::get_if<SignPiece>(&piece);
  return std::holds_alternative<GridPiece>(piece) ||
         (signs != nullptr && std::ranges::any_of(signs->reasons, &Reason::is_odd_part));
}

Json header(const char* form, const char* status, const Reshaping& reshaping) {
  Json root = header(form, status, reshaping.changes_nothing() ? polynomial_proof_version : extended_proof_version);
  if (reshaping.frame) root["frame"] = frame(*reshaping.frame);
  if (reshaping.drops_kernels) root["without_kernels"] = true;
  return root;
}

Json document(const UnivariateProof& proof) {
  if (proof.unbounded_direction != 0) {
    Json root = header("ray", "unbounded", proof.reshaping);
    root["direction"] = proof.unbounded_direction;
    return root;
  }
  const auto* pieces = std::get_if<std::vector<Piece>>(&proof.argument);
  Json root = header(pieces != nullptr ? "cover" : "sos", proof.optimum ? "optimal" : "infeasible", proof.reshaping);
  if (pieces != nullptr && std::ranges::any_of(*pieces, needs_format_3)) root["version"] = extended_proof_version;
  if (proof.optimum) {
    const Bracket& witness = proof.optimum->witness;
    root["lower"] = number(proof.optimum->lower);
    root["upper"] = number(proof.optimum->upper);
    root["witness"] = witness.root ? with_bracket(Json::object(), witness) : Json{{"point", number(witness.from)}};
  }
  if (pieces != nullptr) {
    root["pieces"] = list(*pieces, piece);
  } else {
    root["squares"] = list(std::get<std::vector<WeightedSquare>>(proof.argument), square);
  }
  return root;
}

Json weighted_consequence(const std::pair<Rational, Consequence>& term) {
  constexpr std::array kinds{"product", "parity", "columns", "sides"};
  const auto& [weight, consequence] = term;
  Json result = {{"kind", kinds.at(static_cast<int>(consequence.kind))},
                 {"weight", number(weight)},
                 {"constraints", consequence.constraints},
                 {"variables", consequence.variables}};
  if (!consequence.numbers.empty()) result["numbers"] = consequence.numbers;
  return result;
}

Json gram_term(const GramTerm& term) {
  Json result = about(term.constraint);
  if (term.between) result["between"] = *term.between;
  result["monomials"] = term.monomials;
  result["gram"] = list(term.gram, numbers);
  return result;
}

Json variable_range(const VariableRange& range) {
  Json result = Json::object();
  if (range.lower) result["lower"] = number(*range.lower);
  if (range.upper) result["upper"] = number(*range.upper);
  return result;
}

Json document(const LagrangianProof& proof) {
  Json root = header("lagrangian", proof.lower ? "bounded" : "infeasible",
                     proof.center.empty() && proof.box.empty() ? polynomial_proof_version : extended_proof_version);
  if (proof.lower) root["lower"] = number(*proof.lower);
  if (!proof.center.empty()) root["center"] = numbers(proof.center);
  if (!proof.box.empty()) root["box"] = list(proof.box, variable_range);
  root["multipliers"] = list(proof.multipliers, weighted_consequence);
  root["grams"] = list(proof.grams, gram_term);
  return root;
}

Json piece_in_format_2(const SignStretch& stretch) {
  Json result = Json::object();
  if (stretch.from) result["from"] = number(*stretch.from);
  if (stretch.to) result["to"] = number(*stretch.to);
  if (stretch.root) result["root"] = polynomial(*stretch.root);
  return result;
}

Json place(const Place& end) { return end.pis == 0 ? number(end.rational) : numbers({end.rational, end.pis}); }

Json ends(const Place& from, const Place& to) {
  Json result = Json::object();
  if (from.infinite == 0) result["from"] = place(from);
  if (to.infinite == 0) result["to"] = place(to);
  return result;
}

Json piece_in_format_2(const EnclosedPiece& piece) {
  const Segment& segment = piece.segment;
  Json result = ends(segment.from, segment.to);
  if (segment.anchor != Anchor::none) result["anchor"] = segment.anchor == Anchor::from ? "from" : "to";
  result["order"] = segment.accuracy.order;
  result["bits"] = segment.accuracy.bits;
  if (segment.accuracy.regroups) result["regrouped"] = true;
  if (piece.by_cases) result["cases"] = true;
  if (!piece.pivot.empty()) result["pivot"] = piece.pivot;
  return result;
}

Json document(const ExpressionProof& proof) {
  const auto* signs = std::get_if<SignsArgument>(&proof.argument);
  Json root = header(signs != nullptr ? "signs" : "enclosures", to_string(proof.status).data(),
                     proof.powers == Powers::kept ? extended_proof_version : expression_proof_version);
  if (proof.powers == Powers::kept) root["as_written"] = true;
  if (proof.sums == Sums::kept) root["by_rows"] = true;
  if (proof.factors_waves) root["factored_waves"] = true;
  if (proof.phase) root.update({{"version", listing_proof_version}, {"phase", number(*proof.phase)}});
  if (proof.status == Status::optimal) {
    root["lower"] = number(proof.lower);
    root["upper"] = number(proof.upper);
  }
  const auto write = [&](const auto& argument) {
    if (proof.status != Status::infeasible) root["witness"] = piece_in_format_2(argument.witness);
    if (proof.status != Status::unbounded)
      root["pieces"] = list(argument.pieces, [](const auto& each) { return piece_in_format_2(each); });
  };
  std::visit(write, proof.argument);
  if (signs != nullptr && signs->side != 0) root["witness"]["side"] = signs->side;
  return root;
}

Json chart_part(const ChartPart& part) {
  Json result = {{"by", part.by_signs ? "signs" : "enclosures"}};
  if (part.powers == Powers::kept) result["as_written"] = true;
  if (part.factors_waves) result["factored_waves"] = true;
  if (part.drops_kernels) result["without_kernels"] = true;
  result["pieces"] = list(part.pieces, [&](const ChartPiece& each) {
    Json fields =
        part.by_signs ? ends(each.segment.from, each.segment.to) : piece_in_format_2(EnclosedPiece{each.segment});
    if (each.bracket) fields["bracket"] = ends(each.bracket->first, each.bracket->second);
    return fields;
  });
  return result;
}

Json document(const ChartProof& proof) {
  const auto name = [](Mark mark) { return mark_names.at(static_cast<int>(mark)); };
  Json entries = Json::array({name(proof.claim.gaps.front())});
  for (int k = 0; k < count(proof.claim.points); ++k) {
    const Chart::Point& point = proof.claim.points[k];
    Json entry = {{"mark", name(point.mark)}};
    entry.update(ends(point.from, point.to));
    if (point.jumps) entry["jumps"] = true;
    if (point.jumps_after) entry["jumps_after"] = true;
    entries.push_back(std::move(entry));
    entries.push_back(name(proof.claim.gaps[k + 1]));
  }
  Json root = {{"format", "atomopt-proof"},
               {"version", listing_proof_version},
               {"form", "chart"},
               {"topic", topic_names.at(static_cast<int>(proof.topic))},
               {"chart", std::move(entries)}};
  if (proof.is_periodic) root["periodic"] = true;
  root.update(proof.parts.size() == 1 ? chart_part(proof.parts.front())
                                      : Json{{"parts", list(proof.parts, chart_part)}});
  return root;
}

void add_matrix(Json& root, const std::string& name, const BinaryMatrix& matrix, bool is_triangle = false) {
  root[name + "_exponent"] = matrix.exponent;
  Json& rows = root[name] = Json::array();
  for (int i = 0; i < matrix.rows; ++i) {
    Json& row = rows.emplace_back(Json::array());
    for (int j = 0; j < (is_triangle ? i + 1 : matrix.columns); ++j)
      row.push_back(matrix.entries[i * matrix.columns + j].str());
  }
}

Json hidden_rows(const SparseMatrix& matrix) {
  return list(indices_below(matrix.rows()), [&](int i) {
    std::vector<Rational> row(matrix.columns());
    for (const auto& [j, value] : matrix.row(i)) row[j] = value;
    return numbers(row);
  });
}

Json document(const ResponseProof& proof) {
  Json root = {{"format", "atomopt-proof"},
               {"version", response_proof_version},
               {"status", to_string(proof.status)},
               {"form", "storage"}};
  if (proof.status != Status::optimal) return root;
  root.update({{"lower", number(proof.lower)},
               {"upper", number(proof.upper)},
               {"hidden", list(proof.hidden, hidden_rows)},
               {"heeds_from", proof.heeds_from},
               {"heeds_to", proof.heeds_to},
               {"bits", proof.bits},
               {"height", number(proof.height)},
               {"scales", proof.storage.scales}});
  add_matrix(root, "witness", proof.witness);
  add_matrix(root, "squares", proof.storage.squares);
  add_matrix(root, "storage", proof.storage.form, true);
  return root;
}

Json document(const Proof::Content& content);

Json document(const PiecewiseProof& proof) {
  const bool has_places =
      std::ranges::any_of(proof.parts, [](const Proof& part) { return part.content().places.has_value(); });
  return {{"format", "atomopt-proof"},
          {"version", has_places ? listing_proof_version : extended_proof_version},
          {"form", "parts"},
          {"parts", list(proof.parts, [](const Proof& part) { return document(part.content()); })}};
}

Json weighted_cut(const WeightedCut& atom) {
  Json result = {{"constraint", atom.cut.constraint},
                 {"position", number(atom.cut.position)},
                 {"vector", numbers(atom.cut.vector)},
                 {"weight", number(atom.weight)}};
  if (atom.is_solved) result["solved"] = true;
  return result;
}

Json sparse_row(const SparseMatrix::Row& row) {
  Json terms = Json::array();
  for (const auto& [unknown, step] : row) terms.push_back({{"unknown", unknown}, {"step", number(step)}});
  return terms;
}

Json document(const DesignProof& proof) {
  const auto margins = [](const MetConstraints& met) {
    return list(met.margins, [](const Proof& margin) { return document(margin.content()); });
  };
  Json root = header("design", std::string(to_string(proof.status)).c_str(), design_proof_version);
  if (proof.status == DesignStatus::optimal || proof.status == DesignStatus::feasible)
    root.update({{"lower", number(proof.lower)}, {"upper", number(proof.upper)}});
  if (proof.status != DesignStatus::infeasible)
    root.update({{"values", numbers(proof.design.values)}, {"margins", margins(proof.design)}});
  if (proof.status == DesignStatus::unbounded) {
    root.update({{"direction", numbers(proof.direction.values)}, {"direction_margins", margins(proof.direction)}});
  } else {
    root.update({{"bits", proof.atoms.bits},
                 {"atoms", list(proof.atoms.atoms, weighted_cut)},
                 {"idle", list(proof.atoms.idle, sparse_row)}});
  }
  return root;
}

Json document(const Proof::Content& content) {
  Json root = std::visit([](const auto& proof) { return document(proof); }, content.proof);
  const auto extent = [](const Extent& each) { return piece_in_format_2(SignStretch{each.from, each.to}); };
  if (content.places || content.window) root["version"] = listing_proof_version;
  if (content.sums_cosines) root.update({{"version", design_proof_version}, {"summed_cosines", true}});
  if (content.window) root["window"] = extent(content.window->extent);
  if (content.window && content.window->drops_objective) root["window"]["without_objective"] = true;
  if (content.window && content.window->drops_span) {
    root["window"]["without_bounds"] = true;
    root["version"] = design_proof_version;
  }
  if (!content.places) return root;
  root["places"] = list(content.places->extents, extent);
  if (content.places->sublevel) root["sublevel"] = chart_part(*content.places->sublevel);
  return root;
}

bool needs_format_5(const Json& value) {
  constexpr std::array its_fields{"regrouped", "by_rows", "factored_waves", "jumps_after"};
  return value.is_structured() &&
         (std::ranges::any_of(its_fields, [&](const char* name) { return value.contains(name); }) ||
          std::ranges::any_of(value, needs_format_5));
}

/// One line for each field, and for each element of a list.
std::string lay_out(const Json& root) {
  std::string text = "{";
  for (const auto& item : root.items()) {
    text += (text.size() > 1 ? ",\n \"" : "\n \"") + item.key() + "\": ";
    if (!item.value().is_array() || item.value().empty()) {
      text += item.value().dump();
      continue;
    }
    for (const Json& element : item.value())
      text += (&element == &item.value().front() ? "[\n  " : ",\n  ") + element.dump();
    text += "\n ]";
  }
  return text + "\n}\n";
}

}  // namespace

std::string Proof::to_json() const {
  const StandardArithmetic arithmetic;
  if (empty()) return "";
  Json root = document(*content_);
  if (root["version"] < regrouping_proof_version && needs_format_5(root)) root["version"] = regrouping_proof_version;
  return lay_out(root);
}

}  // namespace atomopt
