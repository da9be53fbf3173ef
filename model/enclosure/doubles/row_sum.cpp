#include "model/enclosure/doubles/row_sum.hpp"

#include "model/support/limits.hpp"

namespace atomopt {
namespace {

/// Rows are added in blocks, so that the rounding of a sum grows with the root of their number.
constexpr int rows_in_a_block = 256;

RowModel exact_or_widened(const Rational& value) {
  const double nearest = to_real<double>(value);
  return RowModel::of(isfinite(nearest) && exact(nearest) == value ? DoubleRange::point(nearest)
                                                                   : DoubleRange::of(value));
}

bool is_done_in_doubles(const TapeNode& node) {
  if (node.operation == Primitive::function) return node.function->name() == "exp" || node.function->name() == "log";
  return node.operation != Primitive::cbrt && node.operation != Primitive::floor && node.exponent <= limits::degree;
}

SignSet signs_in(DoubleRange range) {
  return {!(range.lower >= 0), !(range.lower > 0) && !(range.upper < 0), !(range.upper <= 0)};
}

RowModel weighted(const RowModel& weight, const RowModel& term) {
  if (weight.error > 0 || abs(weight.terms[0]) != 1) return weight * term;
  return weight.terms[0] > 0 ? term : -term;
}

/// Adds models without looking at each partial sum.
class Accumulator {
 public:
  void add(const RowModel& model) {
    for (int k = 0; k < model.length; ++k) sum_.terms[k] += model.terms[k];
    sum_.length = std::max(sum_.length, model.length);
    sum_.error += model.error;
    sum_.range = sum_.range + model.range;
    sum_.is_defined = sum_.is_defined && model.is_defined;
    size_ += model.size_from(0);
    ++count_;
  }

  /// A sum of n numbers is within n unit roundoffs of the sum of their sizes. Twice that leaves room for this formula.
  RowModel sum() const {
    RowModel whole = sum_;
    const double rounding = (count_ + 2) * 0x1p-52;
    whole.error = (whole.error + rounding * size_) * (1 + rounding);
    return whole.tighten();
  }

 private:
  RowModel sum_;
  double size_ = 0;
  int count_ = 0;
};

}  // namespace

std::optional<RowSum> RowSum::of(const RowTape& rows) {
  RowSum sum(rows);
  const Tape& tape = rows.tape;
  std::vector<bool> has_datum(tape.size());
  for (int index = 0; index < tape.size(); ++index)
    has_datum[index] = tape[index].column || std::ranges::any_of(tape[index].operands, [&](int operand) -> bool {
                         return has_datum[operand];
                       });
  std::vector<bool> is_listed(tape.size());
  const auto is_done = [&](int index) {
    if (!has_datum[index] && !is_listed[index]) sum.shared_.push_back(index);
    if (!has_datum[index]) is_listed[index] = true;
    return static_cast<bool>(is_listed[index]);
  };
  bool is_supported = true;
  compute_missing(tape, rows.term, is_done, [&](int index) {
    const TapeNode& node = tape[index];
    is_listed[index] = true;
    is_supported = is_supported && is_done_in_doubles(node);
    Step& step = sum.steps_.emplace_back(Step{index, {}, node.function == &elementary("exp")});
    for (const Rational& number : node.operation == Primitive::power ? std::vector{node.exponent} : node.weights)
      step.numbers.push_back(exact_or_widened(number));
  });
  return is_supported ? std::optional(std::move(sum)) : std::nullopt;
}

RowModel RowSum::from_operands(const Step& step, int row, bool& may_jump) const {
  const TapeNode& node = rows_->tape[step.node];
  const auto operand = [&](int k) -> const RowModel& { return models_[node.operands[k]]; };
  switch (node.operation) {
    case Primitive::datum: {
      const double value = node.column->rounded[row];
      return RowModel::of(node.column->is_exact ? DoubleRange::point(value) : DoubleRange::widened(value, value));
    }
    case Primitive::sum: {
      RowModel sum = weighted(step.numbers[0], operand(0));
      for (int k = 1; k < count(node.operands); ++k) sum = sum + weighted(step.numbers[k], operand(k));
      return sum;
    }
    case Primitive::product:
      return operand(0) * operand(1);
    case Primitive::quotient:
      return operand(0) / operand(1);
    case Primitive::power:
      return is_integer(node.exponent) ? power(operand(0), static_cast<int>(step.numbers[0].terms[0]))
                                       : exp(step.numbers[0] * log(operand(0)));
    case Primitive::real_power:
      return operand(1).range.sign() > 0 ? operand(0) : RowModel::of({}, false);
    case Primitive::abs:
      return abs(operand(0));
    case Primitive::function:
      return step.is_exp ? exp(operand(0)) : log(operand(0));
    case Primitive::minimum: {
      const SignSet signs = signs_in(operand(2).range);
      RowModel least =
          signs.negative && signs.positive ? either(operand(0), operand(1)) : operand(signs.negative ? 0 : 1);
      least.is_defined = operand(0).is_defined && operand(1).is_defined;
      return least;
    }
    case Primitive::choice:
    case Primitive::by_sign: {
      const RowModel& test = models_[node.operands.back()];
      const std::vector<int> taken = node.selected(signs_in(test.range));
      may_jump = may_jump || (taken.size() > 1 && node.operation == Primitive::by_sign);
      RowModel some = operand(taken.at(0));
      for (int k = 1; k < count(taken); ++k) some = either(some, operand(taken[k]));
      some.is_defined = some.is_defined && test.is_defined;
      return some;
    }
    default:
      return RowModel::of({}, false);
  }
}

RowSum::Total RowSum::total(const std::function<RowModel(int node)>& shared, Watch& watch) {
  for (const int node : shared_) models_[node] = shared(node);
  bool may_jump = false;
  Accumulator blocks;
  for (int first = 0; first < rows_->rows; first += rows_in_a_block) {
    watch.poll();
    Accumulator block;
    for (int row = first; row < std::min(first + rows_in_a_block, rows_->rows); ++row) {
      for (const Step& step : steps_) models_[step.node] = from_operands(step, row, may_jump);
      block.add(models_[rows_->term]);
    }
    blocks.add(block.sum());
  }
  return {blocks.sum(), may_jump};
}

}  // namespace atomopt
