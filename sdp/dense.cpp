#include "sdp/dense.hpp"

#include <Eigen/Cholesky>

#include "sdp/library.hpp"

// Fortran passes the length of each string after the other arguments.
// NOLINTBEGIN(readability-identifier-naming): BLAS and LAPACK fix these names.
extern "C" {
void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*, const double*, const int*,
            const double*, const int*, const double*, double*, const int*, std::size_t, std::size_t);
void dpotrf_(const char*, const int*, double*, const int*, int*, std::size_t);
void dpotri_(const char*, const int*, double*, const int*, int*, std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace atomopt {
namespace {

/// Below this size a call into the library costs more than it saves.
constexpr Eigen::Index least_library_size = 8;

}  // namespace

Eigen::MatrixXd product(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right) {
  if (left.rows() < least_library_size || right.size() == 0) return left * right;
  const auto rows = static_cast<int>(left.rows());
  const auto columns = static_cast<int>(right.cols());
  const auto depth = static_cast<int>(left.cols());
  const double one = 1;
  const double zero = 0;
  Eigen::MatrixXd result(rows, columns);
  const auto lock = library_lock();
  dgemm_("N", "N", &rows, &columns, &depth, &one, left.data(), &rows, right.data(), &depth, &zero, result.data(), &rows,
         1, 1);
  return result;
}

bool factor_in_place(Eigen::MatrixXd& matrix) {
  if (matrix.rows() < 3 * least_library_size)
    return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(matrix).info() == Eigen::Success;
  const auto size = static_cast<int>(matrix.rows());
  int failure = 0;
  const auto lock = library_lock();
  dpotrf_("L", &size, matrix.data(), &size, &failure, 1);
  return failure == 0;
}

Eigen::MatrixXd inverse_by_factor(const Eigen::MatrixXd& lower) {
  if (lower.rows() < 3 * least_library_size) return inverse_by_factor<double>(lower);
  Eigen::MatrixXd inverse = lower;
  const auto size = static_cast<int>(lower.rows());
  int failure = 0;
  const auto lock = library_lock();
  dpotri_("L", &size, inverse.data(), &size, &failure, 1);
  return inverse.selfadjointView<Eigen::Lower>();
}

}  // namespace atomopt
