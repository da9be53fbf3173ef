// Runs the parsed steps and builds the problem, in one variable or in several.
#include "model/support/arithmetic.hpp"
#include "text/parser.hpp"
#include "text/value_stack.hpp"

namespace atomopt {
namespace {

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

template <class Target, class Sum, class Formula>
class Reader {
 public:
  Reader(const Source& source, const ParsedText& parsed) : source_(source), parsed_(parsed) {}

  Target read() {
    if (parsed_.dialect == Dialect::narrow) refuse_past_limits(source_, parsed_);
    for (const Definition& definition : parsed_.definitions) {
      if (definition.parameters == 0) run_all(definition.steps, {});
      constants_.push_back(definition.parameters == 0 ? stack_.take() : Value());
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

  void run_all(const std::vector<Step>& steps, const std::vector<Value>& parameters) {
    for (const Step& step : steps) {
      if (step.operation == Operation::use) {
        use(step.argument);
        continue;
      }
      try {
        run(step, parameters);
      } catch (const InputError& error) {
        source_.fail(step.offset, error.what());
      }
      const bool is_logic =
          step.operation == Operation::either ||
          (step.operation == Operation::relate && static_cast<Symbol>(step.argument) == Symbol::not_equal);
      if (!first_function_ && (is_logic || !stack_.top_is_polynomial())) first_function_ = step.offset;
    }
  }

  void use(std::uint32_t index) {
    const Definition& definition = parsed_.definitions[index];
    if (definition.parameters == 0) return stack_.push(constants_[index]);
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
        return stack_.call(builtin(static_cast<int>(step.argument)), step.count);
      case Operation::matrix:
        return stack_.gather(static_cast<int>(step.argument), step.count);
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
  std::vector<Value> constants_;
  std::optional<Formula> chain_;
  std::vector<Formula> formulas_;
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

ParsedText parse_univariate(const Source& source, Opening opening) {
  ParsedText parsed = parse_steps(source, Variables::one, opening);
  if (parsed.names.size() <= 1) return parsed;
  // With a second name, y = x^2 - 2 is no equation but names the function.
  if (opening == Opening::equation && is_assigned(source, parsed, 0))
    return parse_univariate(source, Opening::function);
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
  return ExpressionReader(source, parse_univariate(source, opening)).read();
}

Problem read_polynomials(const Source& source, Opening opening) {
  const StandardArithmetic arithmetic;
  const ParsedText parsed = parse_univariate(source, opening);
  ExpressionReader reader(source, parsed);
  std::optional<Problem> problem = reader.read().polynomial();
  if (!problem) source.fail(reader.first_function(), needs_polynomials);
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
  return read_expressions(Source(text, file), Opening::objective);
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

MultivariateProblem parse_multivariate_problem(std::string_view text, std::string_view file) {
  const StandardArithmetic arithmetic;
  const Source source(text, file);
  const ParsedText parsed = parse_steps(source, Variables::several);
  refuse_letters_of_constants(source, parsed);
  return Reader<MultivariateProblem, MultivariateSum, Conjunction>(source, parsed).read();
}

}  // namespace atomopt
