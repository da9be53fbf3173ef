// Redundant constraints that come from structure: +-1 variables and orthonormal rows.
#include <algorithm>
#include <set>

#include "duals/shor/redundant.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"

namespace atomopt {
namespace {

/// An equality c (a_1 b_1 + ... + a_n b_n - 1) = 0 with a = b, or the same without the 1.
struct InnerProduct {
  int constraint;
  bool is_unit;
  std::vector<Monomial> pairs;
};

std::vector<InnerProduct> inner_products(const MultivariateProblem& problem) {
  std::vector<InnerProduct> found;
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const MultivariateConstraint& constraint = problem.constraints()[index];
    if (constraint.relation != Relation::zero || constraint.matrix.degree() != 2) continue;
    const auto& terms = constraint.matrix(0, 0).terms();
    const Rational& scale = terms.rbegin()->second;
    InnerProduct product{index, terms.begin()->first.empty(), {}};
    const bool fits = std::ranges::all_of(terms, [&](const auto& term) {
      if (term.first.empty()) return term.second == -scale;
      product.pairs.push_back(term.first);
      return term.first.size() == 2 && term.second == scale && (term.first[0] == term.first[1]) == product.is_unit;
    });
    if (fits) found.push_back(std::move(product));
  }
  return found;
}

/// Grows a matrix of variables from one unit row, through the rows that are orthogonal to all rows so far.
class OrthonormalRows {
 public:
  OrthonormalRows(const std::vector<InnerProduct>& products, const InnerProduct& first)
      : products_(products), size_(count(first.pairs)) {
    std::vector<int> row;
    row.reserve(size_);
    for (const Monomial& square : first.pairs) row.push_back(square[0]);
    add_row(row);
    for (const InnerProduct& product : products) {
      if (count(variables_) < size_ * size_ && count(product.pairs) == size_) add_row(partners(product));
    }
  }

  bool is_square() const { return count(variables_) == size_ * size_; }
  const std::vector<int>& variables() const { return variables_; }

  void append_columns(Consequences& columns) const {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) columns.push_back({Consequence::Kind::columns, constraints_, variables_, {i, j}});
    }
  }

 private:
  /// What the product pairs with each variable of the first row.
  std::vector<int> partners(const InnerProduct& product) const {
    std::vector<int> row;
    for (int k = 0; k < size_ && !product.is_unit; ++k) {
      for (const Monomial& pair : product.pairs) {
        if (pair[0] == variables_[k] || pair[1] == variables_[k]) row.push_back(pair[0] + pair[1] - variables_[k]);
      }
    }
    return row;
  }

  void add_row(const std::vector<int>& row) {
    if (count(row) != size_) return;
    std::vector<int> all = variables_;
    all.insert(all.end(), row.begin(), row.end());
    std::vector<int> constraints;
    for (int start = 0; start < count(all); start += size_) {
      std::vector<Monomial> pairs;
      pairs.reserve(size_);
      for (int k = 0; k < size_; ++k) pairs.push_back(times({all[start + k]}, {row[k]}));
      std::ranges::sort(pairs);
      const auto found = std::ranges::find(products_, pairs, &InnerProduct::pairs);
      if (found == products_.end() || found->is_unit != (start == count(variables_))) return;
      constraints.push_back(found->constraint);
    }
    variables_ = std::move(all);
    constraints_.insert(constraints_.end(), constraints.begin(), constraints.end());
  }

  const std::vector<InnerProduct>& products_;
  int size_;
  std::vector<int> variables_;
  std::vector<int> constraints_;
};

/// Three of the signs, where number 0 is the constant 1, with the last two negated or not.
struct Triangle {
  std::array<int, 3> corners;
  std::array<int, 3> signs;
  double slack;
};

}  // namespace

Consequences column_constraints(const MultivariateProblem& problem) {
  const std::vector<InnerProduct> products = inner_products(problem);
  Consequences columns;
  std::set<int> used;
  for (const InnerProduct& product : products) {
    if (!product.is_unit || product.pairs.size() < 2 || used.contains(product.pairs[0][0])) continue;
    const OrthonormalRows rows(products, product);
    if (!rows.is_square()) continue;
    used.insert(rows.variables().begin(), rows.variables().end());
    rows.append_columns(columns);
  }
  return columns;
}

Consequences parity_constraints(const MultivariateProblem& problem, const Rows& moments, int most) {
  // Each sign as its constraint and its variable.
  std::vector<std::pair<int, int>> signs{{no_constraint, -1}};
  for (const InnerProduct& product : inner_products(problem)) {
    if (product.is_unit && product.pairs.size() == 1) signs.emplace_back(product.constraint, product.pairs[0][0]);
  }
  const auto moment = [&](int a, int b) {
    return moments.empty() ? 0 : moments[signs[a].second + 1][signs[b].second + 1];
  };
  std::vector<Triangle> triangles;
  const auto keep_best = [&] {
    if (count(triangles) <= most) return;
    std::ranges::stable_sort(triangles, {}, &Triangle::slack);
    triangles.resize(std::max(most, 0));
  };
  for (int c = 2; c < count(signs); ++c) {
    for (int b = 1; b < c; ++b) {
      for (int a = 0; a < b; ++a) {
        for (const auto& [s, t] : {std::pair(1, 1), {1, -1}, {-1, 1}, {-1, -1}}) {
          const double slack = 1 + s * moment(a, b) + t * moment(a, c) + s * t * moment(b, c);
          if (slack < 0 || count(triangles) < most) triangles.push_back({{a, b, c}, {1, s, t}, slack});
        }
      }
    }
    if (count(triangles) > 16L * most) keep_best();
  }
  keep_best();
  Consequences parities;
  for (const Triangle& triangle : triangles) {
    Consequence& parity = parities.emplace_back(Consequence{Consequence::Kind::parity});
    for (int k = triangle.corners[0] == 0 ? 1 : 0; k < 3; ++k) {
      parity.constraints.push_back(signs[triangle.corners[k]].first);
      parity.variables.push_back(signs[triangle.corners[k]].second);
      parity.numbers.push_back(triangle.signs[k]);
    }
    parity.numbers.push_back(triangle.corners[0] == 0 ? 1 : 0);
  }
  return parities;
}

}  // namespace atomopt
