#include "text/kept_matrix.hpp"

#include <fmt/format.h>

#include "model/expression/node.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

void expect_response(bool holds) {
  if (!holds) throw NoResponse();
}

SparseMatrix joined(int rows, int columns, std::initializer_list<std::tuple<int, int, const SparseMatrix&>> blocks) {
  SparseMatrix whole(rows, columns);
  for (const auto& [top, left, block] : blocks) whole.add(top, left, block);
  return whole;
}

/// The states of both, where those of the second drive the first through `coupling`.
SparseMatrix joined_states(StateSpace& first, StateSpace& second, const SparseMatrix& coupling) {
  const int split = first.states();
  const int states = split + second.states();
  if (states > limits::model_size) throw InputError("this model is past the limit of 500 states");
  if (split == 0 || split == states) return std::move(split == 0 ? second.a : first.a);
  return joined(states, states, {{0, 0, first.a}, {0, split, coupling}, {split, split, second.a}});
}

StateSpace in_parallel(StateSpace one, StateSpace other) {
  const int split = one.states();
  const int states = split + other.states();
  return {joined_states(one, other, SparseMatrix()), joined(states, one.inputs(), {{0, 0, one.b}, {split, 0, other.b}}),
          joined(one.outputs(), states, {{0, 0, one.c}, {0, split, other.c}}), one.d + other.d, one.is_discrete};
}

StateSpace in_series(StateSpace left, StateSpace right) {
  const int split = left.states();
  const int states = split + right.states();
  return {joined_states(left, right, left.b * right.c),
          joined(states, right.inputs(), {{0, 0, left.b * right.d}, {split, 0, right.b}}),
          joined(left.outputs(), states, {{0, 0, left.c}, {0, split, left.d * right.c}}), left.d * right.d,
          left.is_discrete};
}

}  // namespace

std::pair<int, int> KeptMatrix::shape() const {
  const auto* shifted = std::get_if<Shifted>(&value_);
  const auto* whole = std::get_if<Model>(&value_);
  expect_response(whole == nullptr || !whole->is_gain);
  const SparseMatrix& matrix = shifted != nullptr ? shifted->offset
                               : whole != nullptr ? whole->system.d
                                                  : std::get<SparseMatrix>(value_);
  return {matrix.rows(), matrix.columns()};
}

KeptMatrix::Model* KeptMatrix::model() { return std::get_if<Model>(&value_); }

KeptMatrix::Model KeptMatrix::as_model_beside(const Model& other) && {
  if (Model* own = model()) {
    expect_response(own->rate == other.rate && own->is_mirrored == other.is_mirrored &&
                    own->system.is_discrete == other.system.is_discrete);
    return std::move(*own);
  }
  expect_response(std::holds_alternative<SparseMatrix>(value_));
  const auto [rows, columns] = shape();
  return {{SparseMatrix(), SparseMatrix(0, columns), SparseMatrix(rows, 0), std::get<SparseMatrix>(std::move(value_)),
           other.system.is_discrete},
          other.rate,
          other.is_mirrored};
}

void KeptMatrix::add(KeptMatrix other) {
  if (const auto [own, others] = std::pair(shape(), other.shape()); own != others)
    throw InputError(fmt::format("these matrices differ in size: {} by {} and {} by {}", own.first, own.second,
                                 others.first, others.second));
  if (other.value_.index() > value_.index()) std::swap(value_, other.value_);
  if (Model* own = model()) {
    StateSpace added = std::move(other).as_model_beside(*own).system;
    own->system = in_parallel(std::move(own->system), std::move(added));
    return;
  }
  auto* constant = std::get_if<SparseMatrix>(&other.value_);
  expect_response(constant != nullptr);
  auto* shifted = std::get_if<Shifted>(&value_);
  SparseMatrix& sum = shifted != nullptr ? shifted->offset : std::get<SparseMatrix>(value_);
  sum = std::move(*constant) + sum;
}

void KeptMatrix::add(const Rational& scalar) {
  expect_response(shape() == std::pair(1, 1));
  add(KeptMatrix(scalar * SparseMatrix::identity(1)));
}

void KeptMatrix::scale(const Rational& factor) {
  const auto multiply = [&](SparseMatrix& matrix) { matrix = factor * std::move(matrix); };
  if (Model* own = model()) {
    expect_response(!own->is_gain || factor > 0);
    multiply(own->system.c);
    multiply(own->system.d);
  } else if (auto* shifted = std::get_if<Shifted>(&value_)) {
    shifted->weight *= factor;
    multiply(shifted->offset);
  } else {
    multiply(std::get<SparseMatrix>(value_));
  }
}

void KeptMatrix::scale(const ComplexExpression& factor) {
  if (auto* shifted = std::get_if<Shifted>(&value_); shifted != nullptr && shifted->offset.is_zero()) {
    shifted->point = shifted->point * factor;
    return;
  }
  const auto* constant = std::get_if<SparseMatrix>(&value_);
  expect_response(constant != nullptr && !constant->row(0).empty());
  const int size = constant->rows();
  Rational weight = constant->row(0).begin()->second;
  expect_response(*constant == weight * SparseMatrix::identity(size));
  value_ = Shifted{std::move(weight), factor, SparseMatrix(size, size)};
}

void KeptMatrix::multiply(KeptMatrix right) {
  const auto [rows, inner] = shape();
  const auto [others, columns] = right.shape();
  // A value with one entry scales any other.
  expect_response(inner == others || (rows * inner > 1 && others * columns > 1));
  if (inner != others)
    throw InputError(
        fmt::format("a {} by {} matrix cannot multiply a {} by {} one; the inner sizes must agree, and A' transposes",
                    rows, inner, others, columns));
  if (model() == nullptr && right.model() == nullptr) {
    expect_response(value_.index() == 0 && right.value_.index() == 0);
    value_ = std::get<SparseMatrix>(value_) * std::get<SparseMatrix>(right.value_);
    return;
  }
  const Model& given = model() != nullptr ? *model() : *right.model();
  Model product{{.is_discrete = given.system.is_discrete}, given.rate, given.is_mirrored};
  product.system =
      in_series(std::move(*this).as_model_beside(product).system, std::move(right).as_model_beside(product).system);
  value_ = std::move(product);
}

void KeptMatrix::transpose() {
  expect_response(std::holds_alternative<SparseMatrix>(value_) && shape() != std::pair(1, 1));
  value_ = std::get<SparseMatrix>(value_).transposed();
}

void KeptMatrix::invert() {
  auto* shifted = std::get_if<Shifted>(&value_);
  expect_response(shifted != nullptr && shifted->weight != 0);
  const std::optional<Expression>& angle = shifted->point.angle_on_circle();
  const std::optional<Place> rate = rate_of(angle ? *angle : imag(shifted->point));
  if (!rate || (!angle && !is_plainly_zero(real(shifted->point)))) throw NoResponse();
  const SparseMatrix identity = SparseMatrix::identity(shifted->offset.rows());
  const bool is_mirrored = *rate < Place();
  value_ = Model{{-1 / shifted->weight * std::move(shifted->offset), 1 / shifted->weight * identity, identity,
                  Rational(0) * identity, angle.has_value()},
                 Rational(is_mirrored ? -1 : 1) * *rate,
                 is_mirrored};
}

void KeptMatrix::take_gain(bool needs_scalar) {
  const auto [rows, columns] = shape();
  expect_response(model() != nullptr && (!needs_scalar || rows * columns == 1));
  if (std::max(rows, columns) > limits::model_size)
    throw InputError("this model is past the limit of 500 inputs or outputs");
  model()->is_gain = true;
}

std::shared_ptr<const Response> KeptMatrix::finish(std::function<Expression()> expand) && {
  expect_response(model() != nullptr && model()->is_gain);
  return std::make_shared<const Response>(std::move(model()->system), model()->rate, std::move(expand));
}

}  // namespace atomopt
