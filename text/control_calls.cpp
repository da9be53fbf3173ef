#include "text/control_calls.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/expression/node.hpp"
#include "model/expression/series_forms.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

ControlValue value_of(ComplexExpression scalar) { return {1, 1, {ControlScalar(std::move(scalar))}}; }

template <class AnyMatrix>
ControlValue value_of(const AnyMatrix& matrix, int rows, int columns) {
  ControlValue value{rows, columns, {}};
  for (int k = 0; k < rows * columns; ++k) value.entries.emplace_back(matrix(k / columns, k % columns));
  return value;
}

ComplexMatrix complex_matrix(const ControlValue& value) {
  std::vector<std::vector<ComplexExpression>> rows(value.rows);
  for (int k = 0; k < count(value.entries); ++k) rows[k / value.columns].push_back(value.entries[k].complex());
  return ComplexMatrix(std::move(rows));
}

const ControlScalar& only_entry(const ControlValue& value, std::string_view function) {
  if (value.entries.size() != 1)
    throw InputError(fmt::format("the argument of {} must be a scalar, not a matrix or a list", function));
  return value.entries.front();
}

ControlValue identity_of_size(const ComplexExpression& size) {
  const std::optional<Rational> whole = size.is_real() ? rational_value(real(size)) : std::nullopt;
  const int rows = whole && is_integer(*whole) && abs(*whole) <= limits::matrix_size ? whole->convert_to<int>() : 0;
  return value_of(eye(rows), rows, rows);
}

ControlValue of_each_entry(std::string_view name, ControlValue value) {
  for (ControlScalar& entry : value.entries) {
    const ComplexExpression& number = entry.complex();
    entry = ControlScalar(name == "conj" ? conj(number) : name == "real" ? real(number) : imag(number));
  }
  return value;
}

/// Each row is a point, or each entry of a list.
ControlValue on_bezier_curve(const ControlValue& points, const ControlValue& t) {
  const int columns = points.rows == 1 ? 1 : points.columns;
  const ComplexExpression& at = only_entry(t, "bezier").complex();
  ControlValue point{1, columns, {}};
  for (int column = 0; column < columns; ++column) {
    std::vector<ComplexExpression> coordinates;
    for (int k = column; k < count(points.entries); k += columns) coordinates.push_back(points.entries[k].complex());
    point.entries.emplace_back(bernstein_sum(coordinates, at));
  }
  return point;
}

}  // namespace

ControlValue apply_control(const Builtin& function, const std::vector<ControlValue>& arguments) {
  const std::string_view name = function.name();
  if (name == "1i") return value_of(ComplexExpression::i());
  const ControlValue& first = arguments.front();
  if (name == "real" || name == "imag" || name == "conj") return of_each_entry(name, first);
  if (name == "inv") return value_of(inv(complex_matrix(first)), first.rows, first.rows);
  if (name == "eigmin") return value_of(eigmin(complex_matrix(first).symmetric()));
  if (name == "eigmax") return value_of(eigmax(complex_matrix(first).symmetric()));
  if (name == "norm") return value_of(norm(complex_matrix(first)));
  if (name == "polyval" && std::min(first.rows, first.columns) == 1 && arguments.back().entries.size() == 1)
    return {1, 1, {polyval(first.entries, arguments.back().entries.front())}};
  if (name == "polyval") throw InputError("write this as polyval([highest, ..., lowest], x)");
  if (name == "bezier") return on_bezier_curve(first, arguments.back());
  const ControlScalar& scalar = only_entry(first, name);
  if (name.starts_with("stable")) {
    const ExpressionMatrix matrix =
        (name == "stable" ? stable : stable_discrete)(scalar.real_coefficients_descending()).matrix;
    return value_of(matrix, matrix.size(), matrix.size());
  }
  if (name == "eye") return identity_of_size(scalar.complex());
  if (name == "angle") return value_of(angle(scalar.complex()));
  if (name == "cosh" || name == "sinh")
    return value_of(name == "cosh" ? cosh(scalar.complex()) : sinh(scalar.complex()));
  return name == "abs" ? value_of(abs(scalar.complex())) : value_of(exp(scalar.complex()));
}

}  // namespace atomopt
