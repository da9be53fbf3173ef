// The arithmetic of the reader, on a stack of scalars, matrices and lists.
#pragma once

#include <fmt/format.h>

#include <atomopt/problem.hpp>
#include <span>

#include "text/builtins.hpp"
#include "text/control_calls.hpp"
#include "text/lexer.hpp"
#include "text/operands.hpp"

namespace atomopt {

template <class Sum>
class ValueStack {
 public:
  using Entry = typename Sum::Entry;

  struct Shape {
    int size() const { return rows * columns; }
    bool is_list() const { return size() > 1 && std::min(rows, columns) == 1; }
    bool operator==(const Shape&) const = default;

    int rows = 1;
    int columns = 1;
    /// -1 or 1 for an infinite bound, whose one entry means nothing.
    int infinity = 0;
  };

  struct Value {
    Shape shape;
    std::vector<Sum> entries;
  };

  explicit ValueStack(Vocabulary vocabulary) : maps_lists_(vocabulary == Vocabulary::full) {}

  const Shape& shape(int depth = 0) const { return shapes_[shapes_.size() - 1 - depth]; }
  bool top_is_polynomial() const { return entries_.empty() || entries_.back().is_polynomial(); }

  void push(Sum value, int infinity = 0) {
    entries_.push_back(std::move(value));
    shapes_.push_back({1, 1, infinity});
  }
  void push(const Value& value) {
    entries_.insert(entries_.end(), value.entries.begin(), value.entries.end());
    shapes_.push_back(value.shape);
  }

  Value take() {
    Value value{shape(), {std::make_move_iterator(top().begin()), std::make_move_iterator(top().end())}};
    pop();
    return value;
  }

  void pop() {
    entries_.erase(entries_.end() - shape().size(), entries_.end());
    shapes_.pop_back();
  }

  /// Drops the value under the top one.
  void pop_second() {
    const auto end = entries_.end() - shape().size();
    entries_.erase(end - shape(1).size(), end);
    shapes_.erase(shapes_.end() - 2);
  }

  Sum& scalar(int depth, const char* role) {
    if (shape(depth).size() != 1) throw InputError(fmt::format("{} must be a scalar, not a matrix or a list", role));
    return finite(depth).front();
  }

  Rational take_whole(const char* role) {
    const std::optional<Rational> value = scalar(0, role).constant();
    if (!value || !is_integer(*value)) throw InputError(fmt::format("{} must be a whole number", role));
    pop();
    return *value;
  }

  /// An entry of a list, or a row or an entry of a matrix. Unless it is given, that lies below the indices.
  void pick(int indices, const Value* given) {
    if (indices > 2) throw InputError("a list has one index, and a matrix one or two");
    const Rational column = indices == 2 ? take_whole("an index") : Rational(0);
    const Rational row = take_whole("an index");
    const Value below = given == nullptr ? take() : Value();
    const Value& whole = given == nullptr ? below : *given;
    const int columns = indices == 1 && whole.shape.rows == 1 ? 1 : whole.shape.columns;
    const int rows = whole.shape.size() / columns;
    for (const auto& [index, length] : {std::pair(row, rows), std::pair(column, columns)}) {
      if (index.sign() < 0 || index >= length)
        throw InputError(fmt::format("this index is outside its list, whose entries count from 0 to {}", length - 1));
    }
    const auto first = whole.entries.begin() + Rational(row * columns + column).convert_to<int>();
    const int length = indices == 1 ? columns : 1;
    push(Value{{1, length, whole.shape.infinity}, {first, first + length}});
  }

  SymmetricMatrix<Entry> side(int depth) {
    const Shape& size = shape(depth);
    if (size.rows != size.columns)
      throw InputError(
          "a matrix must be square to be compared; a list such as [0, 1] belongs after 'in', or in polyval");
    std::vector<std::vector<Entry>> rows(size.rows);
    const std::span<Sum> values = finite(depth);
    for (int k = 0; k < count(values); ++k) rows[k / size.rows].push_back(values[k].finish());
    return SymmetricMatrix<Entry>(rows);
  }

  void gather(int rows, int columns) {
    if (rows > limits::matrix_size && columns > 1)
      throw InputError("this is past the limit of 200 rows in a matrix; only the model of a peak gain may have 500");
    join_scalars(rows, columns);
  }

  std::vector<Sum> take_scalars(int number) {
    join_scalars(1, number);
    return take().entries;
  }

  /// Makes the top value undefined wherever the other is.
  void share_domain(const Value& other) {
    for (Sum& entry : top()) {
      for (const Sum& part : other.entries) entry.share_domain(part);
    }
  }

  void negate() {
    shapes_.back().infinity *= -1;
    for (Sum& entry : top()) entry.scale(minus_one_);
  }

  void add() {
    if (shape(1) != shape() && map_over_lists(2, [&] { add(); })) return;
    const std::span<Sum> left = finite(1);
    const std::span<Sum> right = finite(0);
    if (shape(1) != shape()) {
      throw InputError(
          left.size() == 1 || right.size() == 1
              ? "a matrix plus a scalar is ambiguous; write the scalar as a matrix, or move it across the relation"
              : "these matrices differ in size");
    }
    for (std::size_t k = 0; k < left.size(); ++k) left[k].add(std::move(right[k]));
    pop();
  }

  void transpose() {
    if (shape().size() == 1 && finite(0).front().is_plain())
      throw InputError("' transposes a matrix; write a derivative as diff(f(x), x)");
    const Value value = take();
    const auto [rows, columns, infinity] = value.shape;
    for (int k = 0; k < rows * columns; ++k) {
      const Sum& entry = value.entries[k % rows * columns + k / rows];
      entries_.push_back(entry.is_plain() ? entry
                                          : Sum::from_control(ControlScalar(conj(entry.as_control().complex()))));
    }
    shapes_.push_back({columns, rows});
  }

  void multiply() {
    if (shape(1) == shape() && map_over_lists(2, [&] { multiply(); })) return;
    if (shape(0).size() > 1 && shape(1).size() > 1) return multiply_matrices();
    const bool left_is_factor = shape().size() > 1;
    Sum& factor = scalar(left_is_factor ? 1 : 0, "one factor of a product");
    const std::span<Sum> scaled = finite(left_is_factor ? 0 : 1);
    for (const Sum& entry : scaled) {
      if (entry.degree() + factor.degree() > limits::degree) refuse_degree();
    }
    for (Sum& entry : scaled.subspan(1)) entry.multiply(Sum(factor));
    scaled.front().multiply(std::move(factor));
    left_is_factor ? pop_second() : pop();
  }

  void divide() {
    if (shape().is_list() && map_over_lists(2, [&] { divide(); })) return;
    const Sum& divisor = scalar(0, "a divisor");
    const std::optional<Rational> constant = divisor.constant();
    if (constant == 0) throw InputError("division by zero");
    for (Sum& entry : finite(1)) {
      if (constant) entry.scale(1 / *constant);
      if (constant) continue;
      entry = entry.is_plain() && divisor.is_plain()
                  ? Sum::from_expression(entry.as_expression() / divisor.as_expression())
                  : Sum::from_control(entry.as_control() / divisor.as_control());
    }
    pop();
  }

  void raise() {
    if (map_over_lists(2, [&] { raise(); })) return;
    Sum& exponent = scalar(0, "an exponent");
    if (exponent.is_plain() && !exponent.is_polynomial() && exponent.as_expression().node().has_datum &&
        exponent.as_expression().node().is_constant)
      throw InputError("the domain of this power depends on the row");
    if (exponent.is_plain() && !exponent.is_polynomial())
      exponent = Sum::from_expression(whole_if_it_is(exponent.as_expression()));
    Sum& base = scalar(1, "the base of a power");
    const std::optional<Rational> whole = exponent.constant();
    if (whole && is_integer(*whole) && *whole >= 0 && base.is_polynomial() && !base.constant()) {
      if (*whole * base.degree() > limits::degree) refuse_degree();
      base.raise(static_cast<int>(to_double(*whole)));
    } else if (!base.is_plain() || !exponent.is_plain()) {
      base = Sum::from_control(pow(base.as_control(), exponent.as_control()));
    } else {
      base = Sum::from_expression(pow(base.as_expression(), exponent.as_expression()));
    }
    pop();
  }

  void chebyshev() {
    const std::optional<Rational> degree = scalar(1, "the degree n in T(n, x)").constant();
    if (!degree || !is_integer(*degree) || *degree < 0)
      throw InputError("the degree n in T(n, x) must be a whole number, 0 or more");
    Sum& argument = scalar(0, "the argument of T");
    if (*degree * std::max(argument.degree(), 1) > limits::degree) refuse_degree();
    argument.apply_chebyshev(static_cast<int>(to_double(*degree)));
    pop_second();
  }

  void call(const Builtin& function, int arguments) {
    if (function.kind == Builtin::Kind::general && map_over_lists(arguments, [&] { call(function, arguments); }))
      return;
    const auto are_plain = [&](int depth) {
      return std::ranges::all_of(top(depth), [](const Sum& entry) { return entry.is_plain(); });
    };
    const bool takes_complex = is_one_of(function.name(), {"abs", "exp", "cosh", "sinh", "polyval"});
    const bool has_points =
        function.kind == Builtin::Kind::bezier && (std::min(shape(1).rows, shape(1).columns) > 1 || !are_plain(1));
    if ((takes_complex && !are_plain(0)) || has_points) return call_control(function, arguments);
    switch (function.kind) {
      case Builtin::Kind::power:
        return raise();
      case Builtin::Kind::quotient:
        return divide();
      case Builtin::Kind::chebyshev:
        return chebyshev();
      case Builtin::Kind::polyval:
        return sum_list(1, Sum::polyval,
                        "libraries disagree on the order of polyval(x, list): write polyval([highest, ..., lowest], x) "
                        "as in MATLAB and "
                        "numpy.polyval, with the list reversed if it comes from numpy.polynomial's polyval(x, [lowest, "
                        "..., highest])");
      case Builtin::Kind::chebval:
        return sum_list(0, Sum::chebval, "write this as chebval(x, [c0, c1, ...])");
      case Builtin::Kind::bezier:
        return sum_list(1, bernstein_sum<Entry>, "write this as bezier([p0, p1, ...], t)");
      case Builtin::Kind::piecewise:
        return join_pieces();
      case Builtin::Kind::derivative:
        return differentiate(arguments);
      case Builtin::Kind::control:
        return call_control(function, arguments);
      case Builtin::Kind::sum:
        return add_entries();
      case Builtin::Kind::branch:
      case Builtin::Kind::general:
        break;
    }
    std::vector<Expression> values(arguments);
    for (int k = arguments - 1; k >= 0; --k) {
      values[k] = scalar(0, "the argument of a function").as_expression();
      pop();
    }
    push(Sum::from_expression(function.function != nullptr ? apply(*function.function, values.front())
                                                           : function.apply(values)));
  }

 private:
  [[noreturn]] static void refuse_degree() { throw InputError("the degree here is past the limit of 20,000"); }

  void join_scalars(int rows, int columns) {
    const auto first = shapes_.end() - rows * columns;
    if (std::count(first, shapes_.end(), Shape()) != rows * columns)
      throw InputError("an entry of a matrix must be a finite scalar; write out the blocks");
    shapes_.erase(first, shapes_.end());
    shapes_.push_back({rows, columns});
  }

  std::span<Sum> top(int depth = 0) {
    const std::size_t end = entries_.size() - (depth == 1 ? shape().size() : 0);
    return std::span(entries_).subspan(end - shape(depth).size(), shape(depth).size());
  }

  std::span<Sum> finite(int depth) {
    if (shape(depth).infinity != 0)
      throw InputError("infinity can only be a whole side of an inequality, or the end of a range");
    return top(depth);
  }

  /// Does the operation entry by entry, if the top values are scalars and lists of one shape, with a list among them.
  template <class Operation>
  bool map_over_lists(int operands, Operation operation) {
    std::optional<Shape> common;
    for (int depth = 0; maps_lists_ && depth < operands; ++depth) {
      const Shape& each = shape(depth);
      if (each == Shape()) continue;
      if (!each.is_list() || each != common.value_or(each)) return false;
      common = each;
    }
    if (!common) return false;
    std::vector<Value> values(operands);
    for (auto value = values.rbegin(); value != values.rend(); ++value) *value = take();
    for (int k = 0; k < common->size(); ++k) {
      for (Value& value : values)
        push(value.entries.size() == 1 ? Sum(value.entries.front()) : std::move(value.entries[k]));
      operation();
    }
    gather(common->rows, common->columns);
    return true;
  }

  void add_entries() {
    if (std::min(shape().rows, shape().columns) > 1)
      throw InputError("sum takes a list; systems disagree on the sum of a matrix");
    Sum total(Rational(0));
    for (Sum& entry : finite(0)) total.add(std::move(entry));
    pop();
    push(std::move(total));
  }

  void multiply_matrices() {
    const Value right = take();
    const Value left = take();
    const int rows = left.shape.rows;
    const int inner = left.shape.columns;
    const int columns = right.shape.columns;
    if (inner != right.shape.rows)
      throw InputError(
          fmt::format("a {} by {} matrix cannot multiply a {} by {} one; the inner sizes must agree, and A' transposes",
                      rows, inner, right.shape.rows, columns));
    if (std::max(rows, columns) > limits::matrix_size)
      throw InputError("this product is past the limit of 200 rows or columns");
    for (int k = 0; k < rows * columns; ++k) {
      Sum& sum = entries_.emplace_back(Rational(0));
      for (int l = 0; l < inner; ++l) {
        Sum term = left.entries[k / columns * inner + l];
        const Sum& factor = right.entries[l * columns + k % columns];
        if (term.degree() + factor.degree() > limits::degree) refuse_degree();
        term.multiply(Sum(factor));
        sum.add(std::move(term));
      }
    }
    shapes_.push_back({rows, columns});
  }

  void call_control(const Builtin& function, int count) {
    std::vector<ControlValue> arguments(count);
    for (auto argument = arguments.rbegin(); argument != arguments.rend(); ++argument, pop()) {
      *argument = {shape().rows, shape().columns, {}};
      for (const Sum& entry : finite(0)) argument->entries.push_back(entry.as_control());
    }
    const ControlValue result = apply_control(function, arguments);
    for (const ControlScalar& entry : result.entries) entries_.push_back(Sum::from_control(entry));
    shapes_.push_back({result.rows, result.columns});
  }

  /// The list lies at this depth, and the scalar at the other.
  template <class Summation>
  void sum_list(int depth, Summation summation, const char* usage) {
    if (shape(1 - depth).size() != 1 || std::min(shape(depth).rows, shape(depth).columns) != 1) throw InputError(usage);
    std::vector<Entry> list;
    for (const Sum& entry : finite(depth)) list.push_back(entry.finish());
    Sum result(summation(list, finite(1 - depth).front().finish()));
    pop();
    pop();
    push(std::move(result));
  }

  void join_pieces() {
    constexpr const char* usage =
        "write this as piecewise(x, [break0, break1, ...], [piece1, ...]), with rational breaks";
    const auto take_list = [&] {
      if (std::min(shape().rows, shape().columns) != 1) throw InputError(usage);
      std::vector<Expression> list;
      for (const Sum& entry : finite(0)) list.push_back(entry.as_expression());
      pop();
      return list;
    };
    const std::vector<Expression> pieces = take_list();
    std::vector<Rational> breaks;
    for (const Expression& entry : take_list()) {
      std::optional<Rational> value = rational_value(entry);
      if (!value) throw InputError(usage);
      breaks.push_back(std::move(*value));
    }
    const std::vector<Expression> variable = take_list();
    if (variable.size() != 1 || rational_value(variable.front() - Expression::variable()) != 0) throw InputError(usage);
    push(Sum::from_expression(piecewise(breaks, pieces)));
  }

  void differentiate(int arguments) {
    constexpr int most_times = 20;
    const std::optional<Rational> times =
        arguments == 3 ? scalar(0, "the order of a derivative").constant() : Rational(1);
    if (!times || !is_integer(*times) || *times < 0 || *times > most_times)
      throw InputError("the order of a derivative must be a whole number from 0 to the limit of 20");
    if (arguments == 3) pop();
    for (Sum& entry : finite(1)) {
      for (int k = 0; k < *times; ++k) entry = entry.derivative(scalar(0, "the variable of diff"));
    }
    pop();
  }

  Rational minus_one_ = -1;
  bool maps_lists_;
  /// The entries of all values, row by row.
  std::vector<Sum> entries_;
  std::vector<Shape> shapes_;
};

}  // namespace atomopt
