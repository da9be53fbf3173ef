// Runs the parsed steps and builds the problem, in one variable or in several.
#include <fmt/format.h>

#include <cmath>
#include <span>

#include "model/arithmetic.hpp"
#include "model/limits.hpp"
#include "model/numbers.hpp"
#include "model/text/parser.hpp"
#include "model/text/term_sum.hpp"

namespace atomopt {
namespace {

/// TermSum's interface for several variables.
class MultivariateSum {
 public:
  explicit MultivariateSum(MultivariatePolynomial value) : value_(std::move(value)) {}
  static MultivariateSum variable(int index) { return MultivariateSum(MultivariatePolynomial::variable(index)); }

  std::optional<Rational> constant() const {
    return degree() < 1 ? std::optional(value_.coefficient({})) : std::nullopt;
  }
  int degree() const { return std::max(value_.degree(), 0); }
  const MultivariatePolynomial& finish() const { return value_; }

  void add(MultivariateSum&& other) {
    if (other.value_.terms().size() > value_.terms().size()) std::swap(value_, other.value_);
    value_ += other.value_;
  }
  void scale(const Rational& factor) { value_ = value_ * factor; }
  void multiply(MultivariateSum&& other) { value_ = value_ * other.value_; }
  void raise(int exponent) { value_ = pow(value_, exponent); }

  /// By doubling: T_2n = 2 T_n^2 - 1 and T_2n+1 = 2 T_n T_n+1 - T_1.
  void apply_chebyshev(int degree) {
    MultivariatePolynomial low = 1;
    MultivariatePolynomial high = value_;
    for (int bit = 1 << 14; bit > 0; bit /= 2) {
      MultivariatePolynomial middle = 2 * low * high - value_;
      if ((degree & bit) == 0) {
        low = 2 * low * low - 1;
        high = std::move(middle);
      } else {
        high = 2 * high * high - 1;
        low = std::move(middle);
      }
    }
    value_ = std::move(low);
  }

 private:
  MultivariatePolynomial value_;
};

Rational constant_power(const Rational& base, const Rational& exponent) {
  if (base == 0 && exponent < 0) throw InputError("division by zero: 0 has a negative exponent");
  if (exponent == 0) return 1;
  if (base.is_zero() || base == 1) return base;
  if (base == -1) return mpz_odd_p(mpq_numref(raw(exponent))) ? -1 : 1;
  long scale = 0;
  const double leading = mpz_get_d_2exp(&scale, abs(base) > 1 ? mpq_numref(raw(base)) : mpq_denref(raw(base)));
  if ((static_cast<double>(scale) + std::log2(std::abs(leading))) * std::abs(to_double(exponent)) >
      limits::number_bits) {
    throw InputError("this power is past the limit of 1,000,000 digits");
  }
  return power(base, exponent.convert_to<long>());
}

[[noreturn]] void refuse_degree() { throw InputError("the degree here is past the limit of 20,000"); }

void require_degree(const Rational& degree) {
  if (degree > limits::degree) refuse_degree();
}

template <class Entry, class Sum>
class Reader {
 public:
  explicit Reader(const Source& source) : source_(source) {}

  BasicProblem<Entry> read(const ParsedText& parsed) {
    refuse_past_limits(source_, parsed);
    sense_ = parsed.sense;
    for (const Step& step : parsed.steps) {
      try {
        run(step);
      } catch (const InputError& error) {
        source_.fail(step.offset, error.what());
      }
    }
    return std::move(problem_.with_names(parsed.names));
  }

 private:
  /// The entries of all values lie on one stack, row by row, and their sizes on another.
  using Entries = std::span<Sum>;

  Entries top(int depth = 0) {
    std::size_t end = entries_.size();
    if (depth == 1) end -= top().size();
    const auto size = static_cast<std::size_t>(sizes_[sizes_.size() - 1 - depth]);
    return Entries(entries_).subspan(end - size * size, size * size);
  }

  void push(Sum value) {
    entries_.push_back(std::move(value));
    sizes_.push_back(1);
  }

  void pop() {
    entries_.erase(entries_.end() - count(top()), entries_.end());
    sizes_.pop_back();
  }

  /// Drops the value under the top one.
  void pop_second() {
    const auto end = entries_.end() - count(top());
    entries_.erase(end - count(top(1)), end);
    sizes_.erase(sizes_.end() - 2);
  }

  Sum& scalar(int depth, const char* role) {
    if (top(depth).size() != 1) throw InputError(fmt::format("{} must be a scalar, not a matrix", role));
    return top(depth).front();
  }

  Rational constant(int depth, const char* role) {
    std::optional<Rational> value = scalar(depth, role).constant();
    if (!value) throw InputError(fmt::format("{} must be a constant, or the result is not a polynomial", role));
    return std::move(*value);
  }

  void scale(const Rational& factor) {
    for (Sum& entry : top()) entry.scale(factor);
  }

  void run(const Step& step) {
    switch (step.operation) {
      case Operation::number:
      case Operation::superscript:
        return push(Sum(literal_value(source_, step)));
      case Operation::variable:
        return push(Sum::variable(static_cast<int>(step.argument)));
      case Operation::negate:
        return scale(minus_one_);
      case Operation::subtract:
        scale(minus_one_);
        return add();
      case Operation::add:
        return add();
      case Operation::multiply:
        return multiply();
      case Operation::divide:
        return divide();
      case Operation::power:
        return raise();
      case Operation::chebyshev:
        return chebyshev();
      case Operation::matrix:
        sizes_.resize(sizes_.size() - std::size_t{step.argument} * step.argument);
        return sizes_.push_back(static_cast<int>(step.argument));
      case Operation::objective:
        problem_ = BasicProblem<Entry>(sense_, scalar(0, "the objective").finish());
        return pop();
      case Operation::relate:
        return relate(static_cast<Symbol>(step.argument));
      case Operation::discard:
        return pop();
    }
  }

  void add() {
    const Entries left = top(1);
    const Entries right = top();
    if (left.size() != right.size()) {
      throw InputError(
          left.size() == 1 || right.size() == 1
              ? "a matrix plus a scalar is ambiguous; write the scalar as a matrix, or move it across the relation"
              : "these matrices differ in size");
    }
    for (std::size_t k = 0; k < left.size(); ++k) left[k].add(std::move(right[k]));
    pop();
  }

  void multiply() {
    const bool left_is_factor = top().size() > 1;
    Sum& factor = scalar(left_is_factor ? 1 : 0, "one factor of a product");
    const Entries scaled = top(left_is_factor ? 0 : 1);
    for (const Sum& entry : scaled) {
      if (entry.degree() + factor.degree() > limits::degree) refuse_degree();
    }
    for (Sum& entry : scaled.subspan(1)) entry.multiply(Sum(factor));
    scaled.front().multiply(std::move(factor));
    left_is_factor ? pop_second() : pop();
  }

  void divide() {
    const Rational divisor = constant(0, "a divisor");
    if (divisor == 0) throw InputError("division by zero");
    pop();
    scale(1 / divisor);
  }

  void raise() {
    const Rational exponent = constant(0, "an exponent");
    if (!is_integer(exponent)) throw InputError("an exponent must be a whole number; name a root as a new variable");
    pop();
    Sum& base = scalar(0, "the base of a power");
    if (const std::optional<Rational> value = base.constant()) {
      base = Sum(constant_power(*value, exponent));
      return;
    }
    if (exponent < 0) throw InputError("a variable with a negative exponent is not a polynomial; multiply through");
    require_degree(exponent * base.degree());
    base.raise(static_cast<int>(to_double(exponent)));
  }

  void chebyshev() {
    const Rational degree = constant(1, "the degree n in T(n, x)");
    if (!is_integer(degree) || degree < 0)
      throw InputError("the degree n in T(n, x) must be a whole number, 0 or more");
    Sum& argument = scalar(0, "the argument of T");
    require_degree(degree * std::max(argument.degree(), 1));
    argument.apply_chebyshev(static_cast<int>(to_double(degree)));
    pop_second();
  }

  SymmetricMatrix<Entry> side(int depth) {
    const int size = sizes_[sizes_.size() - 1 - depth];
    const Entries values = top(depth);
    std::vector<std::vector<Entry>> rows(size);
    for (int k = 0; k < count(values); ++k) rows[k / size].push_back(values[k].finish());
    return SymmetricMatrix<Entry>(rows);
  }

  void relate(Symbol symbol) {
    const bool flipped = symbol == Symbol::at_most || symbol == Symbol::less;
    Relation relation =
        symbol == Symbol::greater || symbol == Symbol::less ? Relation::positive : Relation::nonnegative;
    if (symbol == Symbol::equal) relation = Relation::zero;
    problem_.subject_to({SymmetricMatrix<Entry>::difference(side(flipped ? 0 : 1), side(flipped ? 1 : 0)), relation});
    pop_second();
  }

  const Source& source_;
  const Rational minus_one_ = -1;
  Sense sense_ = Sense::minimize;
  std::vector<Sum> entries_;
  std::vector<int> sizes_;
  BasicProblem<Entry> problem_ = BasicProblem<Entry>::minimize({});
};

Problem read_univariate(const Source& source, bool needs_objective) {
  const StandardArithmetic arithmetic;
  const ParsedText parsed = parse_steps(source, needs_objective);
  if (parsed.names.size() > 1) {
    source.fail(
        parsed.name_offsets[1],
        fmt::format("'{}' is a second variable beside '{}'; this command takes one, and `atomopt bound` takes several",
                    parsed.names[1].substr(0, 40), parsed.names[0].substr(0, 40)));
  }
  return Reader<Polynomial, TermSum>(source).read(parsed);
}

}  // namespace

Problem parse_problem(std::string_view text, std::string_view file) {
  return read_univariate(Source(text, file), true);
}

Problem parse_constraints(std::string_view text, std::string_view file) {
  return read_univariate(Source(text, file), false);
}

MultivariateProblem parse_multivariate_problem(std::string_view text, std::string_view file) {
  const StandardArithmetic arithmetic;
  const Source source(text, file);
  return Reader<MultivariatePolynomial, MultivariateSum>(source).read(parse_steps(source));
}

}  // namespace atomopt
