// Runs the parsed steps and builds the problem, in one variable or in several.
#include "model/enclosure/doubles/row_sum.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/watch.hpp"
#include "text/design_steps.hpp"
#include "text/kept_steps.hpp"
#include "text/parser.hpp"
#include "text/value_stack.hpp"

namespace atomopt {
namespace {

constexpr const char* too_many_terms = "written out, the sums are past the limit of 10,000,000 steps";

constexpr std::size_t parsed_steps_between_polls = 4096;

/// Shorter sums are written out, where exact algebra can see their terms.
constexpr int least_data_rows = 64;

/// A polynomial is cheap as it is, and doubles must be able to enclose the rows.
bool is_worth_keeping(const Expression& term) {
  const Expression::Node& node = term.node();
  if (node.is_constant || !node.has_datum || node.pieces || node.has_spectral || is_polynomial_in_each_row(term))
    return false;
  RowTape rows{Tape(Powers::expanded, Sums::kept)};
  rows.term = rows.tape.add(term);
  return RowSum::of(rows).has_value();
}

/// The logic of constraints in several variables, which knows only `and`.
struct Conjunction {
  Conjunction(MultivariateConstraint constraint) : all{std::move(constraint)} {}

  friend Conjunction operator&&(Conjunction one, const Conjunction& other) {
    one.all.insert(one.all.end(), other.all.begin(), other.all.end());
    return one;
  }
  friend Conjunction operator||(const Conjunction& /*one*/, const Conjunction& /*other*/) {
    throw InputError(needs_polynomials);
  }

  std::vector<MultivariateConstraint> all;
};

void require_of(ExpressionProblem& problem, Alternatives formula) { problem.subject_to(std::move(formula)); }

void require_of(MultivariateProblem& problem, Conjunction formula) {
  for (MultivariateConstraint& constraint : formula.all) problem.subject_to(std::move(constraint));
}

ExpressionConstraint unequal(const Expression& difference) { return difference != 0; }
MultivariateConstraint unequal(const MultivariatePolynomial& difference) { return difference * difference > 0; }

/// Nothing unless it plainly holds or fails.
std::optional<bool> outcome_of(const Alternatives& condition) {
  const std::optional<Rational> value = rational_value(where(condition, 1, 0));
  return value ? std::optional(*value == 1) : std::nullopt;
}
std::optional<bool> outcome_of(const Conjunction& /*condition*/) { throw InputError(needs_polynomials); }
Expression where(const Conjunction& /*condition*/, const Expression& /*then*/, const Expression& /*otherwise*/) {
  throw InputError(needs_polynomials);
}

/// The first step of this kind after `at` that is not inside a branch or a term that opens after it.
std::size_t next_outside(std::span<const Step> steps, std::size_t at, Operation wanted) {
  for (int depth = 0;;) {
    const Operation operation = steps[++at].operation;
    if (depth == 0 && operation == wanted) return at;
    depth += int{operation == Operation::then || operation == Operation::term} -
             int{operation == Operation::end_branch || operation == Operation::end_term};
  }
}

template <class Target, class Sum, class Formula>
class Reader {
 public:
  Reader(const Source& source, const ParsedText& parsed)
      : Reader(source, parsed, std::make_shared<std::vector<Value>>()) {}

  /// Makes `read` keep the matrices of a peak gain, or throw NoResponse. `expand` is to give the objective as a
  /// formula.
  Reader& keeping_matrices(std::function<Expression()> expand) {
    expand_ = std::move(expand);
    return *this;
  }

  /// Makes `read` give the statements to these steps.
  Reader& designing(DesignSteps& design) {
    design_ = &design;
    return *this;
  }

  Target read() {
    if (parsed_.dialect == Dialect::narrow) refuse_past_limits(source_, parsed_);
    for (const Definition& definition : parsed_.definitions) {
      if (definition.parameters == 0) run_all(definition.steps, {});
      constants_->push_back(definition.parameters == 0 ? stack_.take() : Value());
    }
    run_all(parsed_.steps, {});
    problem_.with_names(parsed_.names).remember_text(std::make_shared<const std::string>(source_.text()));
    return std::move(problem_);
  }

  /// Where the text first left the polynomials.
  std::uint32_t first_function() const { return first_function_.value_or(0); }

 private:
  using Entry = typename Sum::Entry;
  using Value = typename ValueStack<Sum>::Value;

  Reader(const Source& source, const ParsedText& parsed, std::shared_ptr<std::vector<Value>> constants)
      : source_(source), parsed_(parsed), stack_(parsed.vocabulary), constants_(std::move(constants)) {}

  struct OpenBranch {
    std::optional<Formula> outer_chain;
    std::optional<Formula> condition = {};
    std::optional<bool> outcome = {};
  };

  /// An error in the work gets the place of the step.
  template <class Work>
  auto at_step(const Step& step, Work work) {
    try {
      return work();
    } catch (const InputError& error) {
      source_.fail(step.offset, error.what());
    }
  }

  void run_all(std::span<const Step> steps, const std::vector<Value>& parameters) {
    std::vector<std::span<const Step>> terms;
    for (std::size_t at = 0; at < steps.size(); ++at) {
      const Step& step = steps[at];
      if (at % parsed_steps_between_polls == parsed_steps_between_polls - 1) Watch::poll_in_scope();
      if (open_sums_ > 0 && ++summed_steps_ > limits::summed_steps) source_.fail(step.offset, too_many_terms);
      if (step.operation == Operation::use) {
        use(step.argument);
      } else if (step.operation == Operation::term) {
        const std::size_t first = std::exchange(at, next_outside(steps, at, Operation::end_term)) + 1;
        terms.push_back(steps.subspan(first, at - first));
      } else if (step.operation == Operation::sum) {
        add_terms(step, terms.back(), parameters);
        terms.pop_back();
      } else if (step.operation >= Operation::condition) {
        at = at_step(step, [&] { return run_branch(steps, at); });
      } else {
        at_step(step, [&] { run(step, parameters); });
      }
      const bool is_logic =
          step.operation == Operation::either ||
          (step.operation == Operation::relate && static_cast<Symbol>(step.argument) == Symbol::not_equal);
      if (!first_function_ && (is_logic || !stack_.top_is_polynomial())) first_function_ = step.offset;
    }
  }

  /// Returns the step after which to go on. A branch that is plainly not taken is not worked out, so it may be
  /// undefined.
  std::size_t run_branch(std::span<const Step> steps, std::size_t at) {
    const Operation operation = steps[at].operation;
    if (operation == Operation::condition) {
      branches_.push_back({std::exchange(chain_, std::nullopt)});
      return at;
    }
    OpenBranch& branch = branches_.back();
    if (operation == Operation::then) {
      branch.outcome = outcome_of(formulas_.back());
      branch.condition = std::move(formulas_.back());
      formulas_.pop_back();
      return branch.outcome == false ? next_outside(steps, at, Operation::otherwise) : at;
    }
    if (operation == Operation::otherwise)
      return branch.outcome == true ? next_outside(steps, at, Operation::end_branch) - 1 : at;
    if (!branch.outcome) {
      Sum& then = stack_.scalar(1, "a branch");
      then = Sum::from_expression(
          where(branch.condition.value(), then.as_expression(), stack_.scalar(0, "a branch").as_expression()));
      stack_.pop();
    }
    chain_ = std::move(branch.outer_chain);
    branches_.pop_back();
    return at;
  }

  /// Works a long sum's term out once, for all rows. Nothing if it takes their numbers to do so, or if writing the sum
  /// out serves better.
  std::optional<Expression> as_data_sum(std::span<const Step> term, std::vector<Value> parameters,
                                        const Rational& first, const Rational& last) {
    if (!std::same_as<Sum, ExpressionSum> || rows_ || last - first + 1 < least_data_rows ||
        last - first >= limits::list_length)
      return std::nullopt;
    std::vector<Rational> indices;
    for (Rational index = first; index <= last; ++index) indices.push_back(index);
    Reader trial(source_, parsed_, constants_);
    trial.rows_ = datum(std::move(indices));
    try {
      parameters.back() = {{}, {Sum::from_expression(*trial.rows_)}};
      trial.run_all(term, parameters);
      const Expression shape = trial.stack_.scalar(0, "a term").as_expression();
      const int rows = count(trial.rows_->node().column->values);
      return is_worth_keeping(shape) ? std::optional(data_sum(shape, rows)) : std::nullopt;
    } catch (const InputError& /*the_rows_say_what_is_wrong*/) {
      return std::nullopt;
    }
  }

  void pick(int indices, const Value* list) {
    const bool is_by_row = rows_ && indices == 1 && list != nullptr && list->shape.is_list() &&
                           stack_.scalar(0, "an index").as_expression().node().column == rows_->node().column;
    if (!is_by_row) return stack_.pick(indices, list);
    const DataColumn& rows = *rows_->node().column;
    if (rows.least < 0 || rows.most >= list->shape.size()) throw InputError("an index is outside its list");
    if (!columns_.contains(list)) {
      std::vector<Rational> column;
      for (const Sum& entry : std::span(list->entries).subspan(rows.least.convert_to<int>(), rows.values.size())) {
        std::optional<Rational> value = entry.constant();
        if (!value) throw InputError("an entry is no plain number");
        column.push_back(std::move(*value));
      }
      columns_.emplace(list, datum(std::move(column)));
    }
    stack_.pop();
    stack_.push(Sum::from_expression(columns_.at(list)));
  }

  void add_terms(const Step& step, std::span<const Step> term, std::vector<Value> parameters) {
    const Rational last = at_step(step, [&] { return stack_.take_whole("the last index of a sum"); });
    const Rational first = at_step(step, [&] { return stack_.take_whole("the first index of a sum"); });
    parameters.emplace_back();
    if (const std::optional<Expression> kept = as_data_sum(term, parameters, first, last))
      return stack_.push(Sum::from_expression(*kept));
    if ((last - first) * count(term) >= exact(limits::summed_steps)) source_.fail(step.offset, too_many_terms);
    if (++open_sums_ > limits::definition_depth)
      source_.fail(step.offset, "sums inside sums are past the limit of 100 levels here");
    if (last < first) stack_.push(Sum(Rational(0)));
    for (Rational index = first; index <= last; ++index) {
      parameters.back() = {{}, {Sum(index)}};
      run_all(term, parameters);
      if (index > first) at_step(step, [&] { stack_.add(); });
    }
    --open_sums_;
  }

  void use(std::uint32_t index) {
    const Definition& definition = parsed_.definitions[index];
    if (definition.parameters == 0) return stack_.push(constants_->at(index));
    std::vector<Value> arguments(definition.parameters);
    for (auto argument = arguments.rbegin(); argument != arguments.rend(); ++argument) *argument = stack_.take();
    run_all(definition.steps, arguments);
    for (std::uint32_t place = 0; place < arguments.size(); ++place) {
      const auto is_its_use = [&](const Step& step) {
        return step.operation == Operation::parameter && step.argument == place;
      };
      if (std::ranges::none_of(definition.steps, is_its_use)) stack_.share_domain(arguments[place]);
    }
  }

  void run(const Step& step, const std::vector<Value>& parameters) {
    if constexpr (std::same_as<Sum, ExpressionSum>) {
      if (expand_ && step.operation == Operation::objective) {
        problem_ = Target(std::move(stack_.scalar(0, "the objective").kept()).finish(expand_));
        return stack_.pop();
      }
      if (expand_ && run_on_kept(step, stack_)) return;
      if (design_ != nullptr && branches_.empty() && design_->run(step, stack_)) return;
    }
    switch (step.operation) {
      case Operation::number:
      case Operation::superscript:
        return stack_.push(Sum(literal_value(source_, step)));
      case Operation::infinity:
        return stack_.push(Sum(Rational(0)), 1);
      case Operation::variable:
        return stack_.push(Sum::variable(static_cast<int>(step.argument)));
      case Operation::parameter:
        return stack_.push(parameters[step.argument]);
      case Operation::root_variable:
        return stack_.push(Sum::from_control(ControlScalar::root_variable()));
      case Operation::transpose:
        return stack_.transpose();
      case Operation::negate:
        return stack_.negate();
      case Operation::subtract:
        stack_.negate();
        return stack_.add();
      case Operation::add:
        return stack_.add();
      case Operation::multiply:
        return stack_.multiply();
      case Operation::divide:
        return stack_.divide();
      case Operation::power:
        return stack_.raise();
      case Operation::chebyshev:
        return stack_.chebyshev();
      case Operation::call:
        return stack_.call(builtin(static_cast<int>(step.argument)), static_cast<int>(step.count));
      case Operation::index:
        return pick(static_cast<int>(step.count), step.argument > 0 ? &constants_->at(step.argument - 1) : nullptr);
      case Operation::matrix:
        return stack_.gather(static_cast<int>(step.argument), static_cast<int>(step.count));
      case Operation::objective:
        problem_ = Target(parsed_.sense, stack_.scalar(0, "the objective").finish());
        return stack_.pop();
      case Operation::relate:
        return relate(static_cast<Symbol>(step.argument));
      default:
        return run_logic(step.operation);
    }
  }

  void run_logic(Operation operation) {
    if (operation == Operation::discard) {
      stack_.pop();
      // A chain with only infinite bounds says nothing.
      formulas_.push_back(chain_ ? std::move(*chain_) : Formula(Entry(0) >= 0));
      return chain_.reset();
    }
    Formula last = std::move(formulas_.back());
    formulas_.pop_back();
    if (operation == Operation::require) return require_of(problem_, std::move(last));
    formulas_.back() =
        operation == Operation::either ? std::move(formulas_.back()) || last : std::move(formulas_.back()) && last;
  }

  void relate(Symbol symbol) {
    const bool flipped = symbol == Symbol::at_most || symbol == Symbol::less;
    const int greater = flipped ? 0 : 1;
    const bool is_inequality = symbol != Symbol::equal && symbol != Symbol::not_equal;
    if (!is_inequality || stack_.shape(greater).infinity <= stack_.shape(1 - greater).infinity) {
      BasicConstraint<Entry> constraint{
          SymmetricMatrix<Entry>::difference(stack_.side(greater), stack_.side(1 - greater))};
      if (symbol == Symbol::greater || symbol == Symbol::less) constraint.relation = Relation::positive;
      if (symbol == Symbol::equal) constraint.relation = Relation::zero;
      if (symbol == Symbol::not_equal && constraint.matrix.size() > 1)
        throw InputError("'not equal' compares scalars only");
      if (symbol == Symbol::not_equal) constraint = unequal(constraint.matrix(0, 0));
      chain_ = chain_ ? std::move(*chain_) && Formula(std::move(constraint)) : Formula(std::move(constraint));
    } else if (const int finite = stack_.shape(0).infinity == 0 ? 0 : 1; stack_.shape(finite).infinity == 0) {
      require_defined(stack_.scalar(finite, "what is compared with infinity"));
    }
    stack_.pop_second();
  }

  /// Even beside an infinite bound, a point at which a side is undefined is not feasible.
  void require_defined(const Sum& side) {
    if (side.is_polynomial()) return;
    const Formula defined(0 * side.finish() >= 0);
    chain_ = chain_ ? std::move(*chain_) && defined : defined;
  }

  const Source& source_;
  const ParsedText& parsed_;
  ValueStack<Sum> stack_;
  /// For each definition without parameters, its value.
  std::shared_ptr<std::vector<Value>> constants_;
  /// While a term is worked out for all rows: its index, and the lists that it has picked from.
  std::optional<Expression> rows_;
  std::map<const Value*, Expression> columns_;
  std::function<Expression()> expand_;
  DesignSteps* design_ = nullptr;
  std::optional<Formula> chain_;
  std::vector<Formula> formulas_;
  std::vector<OpenBranch> branches_;
  int open_sums_ = 0;
  double summed_steps_ = 0;
  std::optional<std::uint32_t> first_function_;
  Target problem_ = Target::minimize({});
};

using ExpressionReader = Reader<ExpressionProblem, ExpressionSum, Alternatives>;

/// Whether a single = follows where this variable first stands.
bool is_assigned(const Source& source, const ParsedText& parsed, int index) {
  const std::string_view rest =
      source.text().substr(std::min(parsed.name_offsets[index] + parsed.names[index].size(), source.text().size()));
  return rest.starts_with(" = ") || (rest.starts_with('=') && !rest.starts_with("=="));
}

ParsedText parse_univariate(const Source& source, Vocabulary vocabulary, Opening opening) {
  ParsedText parsed = parse_steps(source, Variables::one, vocabulary, opening);
  if (parsed.names.size() <= 1) return parsed;
  // With a second name, y = x^2 - 2 is no equation but names the function.
  if (opening == Opening::equation && is_assigned(source, parsed, 0))
    return parse_univariate(source, vocabulary, Opening::function);
  for (const int k : {0, 1}) {
    if (is_assigned(source, parsed, k))
      source.fail(
          parsed.name_offsets[k],
          fmt::format(
              "this command takes one variable, and '{0}' counts as one here; to define it, write 'let {0} = ...'",
              parsed.names[k].substr(0, 40)));
    if (is_one_of(parsed.names[k], {"i", "j"}))
      source.fail(parsed.name_offsets[k],
                  fmt::format("'{}' is a second variable; this command takes one. For the imaginary unit write 1i",
                              parsed.names[k]));
    if (find_builtin(parsed.names[k]))
      source.fail(parsed.name_offsets[k],
                  fmt::format("the function '{0}' needs its argument in brackets, as in {0}(x)", parsed.names[k]));
  }
  source.fail(
      parsed.name_offsets[1],
      fmt::format(
          "'{0}' is a second variable beside '{1}'; this command takes one. Give a constant its value first, as in "
          "'let {0} = 1', or use `atomopt bound`, which takes several",
          parsed.names[1].substr(0, 40), parsed.names[0].substr(0, 40)));
}

ExpressionProblem read_expressions(const Source& source, Opening opening) {
  const StandardArithmetic arithmetic;
  return in_some_vocabulary([&](Vocabulary vocabulary) {
    return ExpressionReader(source, parse_univariate(source, vocabulary, opening)).read();
  });
}

/// Tries it as a peak gain first. If both readings fail, that one knows better why, since it has the higher limits.
ExpressionProblem read_problem(const Source& source, std::string_view file, const ParsedText& parsed) {
  if (!may_be_peak_gain(parsed)) return ExpressionReader(source, parsed).read();
  std::exception_ptr first_failure;
  try {
    auto expand = [text = std::string(source.text()), name = std::string(file)] {
      return read_expressions(Source(text, name), Opening::objective).objective();
    };
    ExpressionProblem problem = ExpressionReader(source, parsed).keeping_matrices(std::move(expand)).read();
    if (band_of(problem)) return problem;
  } catch (const NoResponse& /*so_entry_by_entry*/) {
  } catch (const InputError& /*the_other_may_take_it*/) {
    first_failure = std::current_exception();
  }
  try {
    return ExpressionReader(source, parsed).read();
  } catch (const InputError& /*unless_the_first_failed*/) {
    std::rethrow_exception(first_failure ? first_failure : std::current_exception());
  }
}

Problem read_polynomials(const Source& source, Opening opening) {
  const StandardArithmetic arithmetic;
  auto [problem, first_function] = in_some_vocabulary([&](Vocabulary vocabulary) {
    const ParsedText parsed = parse_univariate(source, vocabulary, opening);
    ExpressionReader reader(source, parsed);
    std::optional<Problem> read = reader.read().polynomial();
    return std::pair(std::move(read), reader.first_function());
  });
  if (!problem) source.fail(first_function, needs_polynomials);
  return std::move(*problem);
}

/// Nothing if solve refuses the text.
std::optional<std::vector<std::string>> names_for_solve(const Source& source) {
  try {
    return read_expressions(source, Opening::objective).names();
  } catch (const InputError& /*refused*/) {
    return std::nullopt;
  }
}

/// Beside one other variable, e and the letters of 1i and 0.1f are constants to solve. So they are no variables here.
void refuse_letters_of_constants(const Source& source, const ParsedText& parsed) {
  const auto is_letter = [](const std::string& name) { return is_one_of(name, {"e", "f", "i", "j"}); };
  if (parsed.names.size() < 2 || std::ranges::none_of(parsed.names, is_letter)) return;
  const std::optional<std::vector<std::string>> variables = names_for_solve(source);
  for (int k = 0; variables && k < count(parsed.names); ++k) {
    if (is_letter(parsed.names[k]) && std::ranges::count(*variables, parsed.names[k]) == 0)
      source.fail(parsed.name_offsets[k],
                  fmt::format("solve reads this '{}' as part of a constant, since the text has no more than one other "
                              "variable; use solve, or give a variable another name",
                              parsed.names[k]));
  }
}

}  // namespace

ExpressionProblem parse_expression_problem(std::string_view text, std::string_view file) {
  const StandardArithmetic arithmetic;
  const Source source(text, file);
  return in_some_vocabulary([&](Vocabulary vocabulary) {
    return read_problem(source, file, parse_univariate(source, vocabulary, Opening::objective));
  });
}

ExpressionProblem parse_expression_constraints(std::string_view text, std::string_view file) {
  return read_expressions(Source(text, file), Opening::constraint);
}

ExpressionProblem parse_function(std::string_view text, std::string_view file) {
  return read_expressions(Source(text, file), Opening::function);
}

ExpressionProblem parse_equation(std::string_view text, std::string_view file) {
  return read_expressions(Source(text, file), Opening::equation);
}

Problem parse_problem(std::string_view text, std::string_view file) {
  return read_polynomials(Source(text, file), Opening::objective);
}

Problem parse_constraints(std::string_view text, std::string_view file) {
  return read_polynomials(Source(text, file), Opening::constraint);
}

DesignProblem parse_design(std::string_view text, std::string_view file) {
  const StandardArithmetic arithmetic;
  const Source source(text, file);
  const ParsedText parsed = parse_design_steps(source);
  DesignSteps design(parsed);
  ExpressionReader(source, parsed).designing(design).read();
  design.problem().remember_text(std::make_shared<const std::string>(source.text()));
  return std::move(design.problem());
}

MultivariateProblem parse_multivariate_problem(std::string_view text, std::string_view file) {
  const StandardArithmetic arithmetic;
  const Source source(text, file);
  return in_some_vocabulary([&](Vocabulary vocabulary) {
    const ParsedText parsed = parse_steps(source, Variables::several, vocabulary);
    refuse_letters_of_constants(source, parsed);
    return Reader<MultivariateProblem, MultivariateSum, Conjunction>(source, parsed).read();
  });
}

}  // namespace atomopt
