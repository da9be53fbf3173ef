#include "sdp/schur.hpp"

#include <memory>

#include "sdp/dense.hpp"
#include "sdp/library.hpp"

// NOLINTBEGIN(readability-identifier-naming): BLAS and LAPACK fix these names.
extern "C" {
using FortranComplex = std::complex<double>;
void dgees_(const char*, const char*, const void*, const int*, double*, const int*, int*, double*, double*, double*,
            const int*, double*, const int*, int*, int*, std::size_t, std::size_t);
void dtrsen_(const char*, const char*, const int*, const int*, double*, const int*, double*, const int*, double*,
             double*, int*, double*, double*, double*, const int*, int*, const int*, int*, std::size_t, std::size_t);
void dtrsyl_(const char*, const char*, const int*, const int*, const int*, const double*, const int*, const double*,
             const int*, double*, const int*, double*, int*, std::size_t, std::size_t);
void dgesv_(const int*, const int*, double*, const int*, int*, double*, const int*, int*);
void zherk_(const char*, const char*, const int*, const int*, const double*, const FortranComplex*, const int*,
            const double*, FortranComplex*, const int*, std::size_t, std::size_t);
void zheevx_(const char*, const char*, const char*, const int*, FortranComplex*, const int*, const double*,
             const double*, const int*, const int*, const double*, int*, double*, FortranComplex*, const int*,
             FortranComplex*, const int*, double*, int*, int*, int*, std::size_t, std::size_t, std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace atomopt {
namespace {

using Eigen::MatrixXd;

/// From here on a Schur form takes a tenth of a second.
constexpr int least_long_size = 300;
/// LAPACK solves Sylvester's equation entry by entry, so larger ones are cut into blocks.
constexpr int most_sylvester_size = 32;
/// Room for LAPACK's blocked algorithms, for each row.
constexpr int work_per_row = 160;

void require_progress(bool holds) {
  if (!holds) throw Stopped{StopReason::stalled, "the linear algebra in doubles broke down"};
}

/// Runs call(form, vectors, real parts, imaginary parts), which returns LAPACK's code, on data that outlives a stop.
template <class Call>
void update(Schur& schur, Call call) {
  struct Data {
    Schur schur;
    Eigen::VectorXd real;
    Eigen::VectorXd imaginary;
    int failure = 0;
  };
  const Eigen::Index size = schur.form.rows();
  const auto data = std::make_shared<Data>(Data{std::move(schur), Eigen::VectorXd(size), Eigen::VectorXd(size)});
  call_library(size >= least_long_size, [data, call] {
    data->failure =
        call(data->schur.form.data(), data->schur.vectors.data(), data->real.data(), data->imaginary.data());
  });
  require_progress(data->failure == 0);
  schur = std::move(data->schur);
  schur.values.real() = data->real;
  schur.values.imag() = data->imaginary;
}

/// A size near the half that cuts no block of the diagonal.
Eigen::Index clean_half(const MatrixXd& form) {
  const Eigen::Index half = form.rows() / 2;
  return form(half, half - 1) == 0 ? half : half + 1;
}

/// The X with S' X + X T = right, for two Schur forms.
MatrixXd solve_sylvester(const MatrixXd& s, const MatrixXd& t, MatrixXd right) {
  const auto rows = static_cast<int>(s.rows());
  const auto columns = static_cast<int>(t.rows());
  if (columns > rows && columns > most_sylvester_size) return solve_sylvester(t, s, right.transpose()).transpose();
  if (rows > most_sylvester_size) {
    const Eigen::Index top = clean_half(s);
    const Eigen::Index rest = rows - top;
    right.topRows(top) = solve_sylvester(s.topLeftCorner(top, top), t, right.topRows(top));
    right.bottomRows(rest) -= product(MatrixXd(s.topRightCorner(top, rest).transpose()), MatrixXd(right.topRows(top)));
    right.bottomRows(rest) = solve_sylvester(s.bottomRightCorner(rest, rest), t, right.bottomRows(rest));
    return right;
  }
  const int plus = 1;
  double scale = 1;
  int was_perturbed = 0;
  const auto lock = library_lock();
  dtrsyl_("T", "N", &plus, &rows, &columns, s.data(), &rows, t.data(), &columns, right.data(), &rows, &scale,
          &was_perturbed, 1, 1);
  return right / scale;
}

}  // namespace

Schur::Schur(MatrixXd matrix, bool with_vectors)
    : form(std::move(matrix)), vectors(form.rows(), with_vectors ? form.rows() : 1), values(form.rows()) {
  require_progress(form.allFinite());
  const auto size = static_cast<int>(form.rows());
  if (size == 0) return;
  update(*this, [size, with_vectors](double* entries, double* basis, double* real, double* imaginary) {
    const int room = work_per_row * size;
    std::vector<double> work(room);
    int sorted = 0;
    int failure = 0;
    dgees_(with_vectors ? "V" : "N", "N", nullptr, &size, entries, &size, &sorted, real, imaginary, basis, &size,
           work.data(), &room, nullptr, &failure, 1, 1);
    return failure;
  });
}

int Schur::bring_forward(std::vector<int> chosen) {
  const auto size = static_cast<int>(form.rows());
  if (size == 0) return 0;
  const auto moved = std::make_shared<int>();
  update(*this,
         [size, moved, flags = std::move(chosen)](double* entries, double* basis, double* real, double* imaginary) {
           std::vector<double> work(size);
           const int one = 1;
           double unused = 0;
           int whole_work = 0;
           int failure = 0;
           dtrsen_("N", "V", flags.data(), &size, entries, &size, basis, &size, real, imaginary, moved.get(), &unused,
                   &unused, work.data(), &size, &whole_work, &one, &failure, 1, 1);
           return failure;
         });
  return *moved;
}

MatrixXd Schur::solve_lyapunov(const MatrixXd& right) const {
  if (form.size() == 0) return right;
  const MatrixXd back = vectors.transpose();
  const MatrixXd solution =
      product(vectors, product(solve_sylvester(form, form, product(back, product(right, vectors))), back));
  require_progress(solution.allFinite());
  return (solution + solution.transpose()) / 2;
}

MatrixXd divided_by(MatrixXd matrix, MatrixXd right) {
  const auto size = static_cast<int>(matrix.rows());
  const auto columns = static_cast<int>(right.cols());
  if (right.size() == 0) return right;
  std::vector<int> pivots(size);
  int failure = 0;
  const auto lock = library_lock();
  dgesv_(&size, &columns, matrix.data(), &size, pivots.data(), right.data(), &size, &failure);
  require_progress(failure == 0 && right.allFinite());
  return right;
}

Eigen::VectorXcd leading_input(const Eigen::MatrixXcd& matrix) {
  const auto rows = static_cast<int>(matrix.rows());
  const auto size = static_cast<int>(matrix.cols());
  require_progress(matrix.allFinite());
  Eigen::VectorXcd input = Eigen::VectorXcd::Unit(size, 0);
  if (size == 1) return input;
  const double one = 1;
  const double zero = 0;
  const int room = work_per_row * size;
  Eigen::MatrixXcd gram(size, size);
  std::vector<FortranComplex> work(room);
  std::vector<double> values(size);
  std::vector<double> real_work(7 * size);
  std::vector<int> whole_work(5 * size);
  std::vector<int> failed(size);
  int found = 0;
  int failure = 0;
  const auto lock = library_lock();
  zherk_("L", "C", &size, &rows, &one, matrix.data(), &rows, &zero, gram.data(), &size, 1, 1);
  require_progress(gram.diagonal().allFinite());
  zheevx_("V", "I", "L", &size, gram.data(), &size, &zero, &zero, &size, &size, &zero, &found, values.data(),
          input.data(), &size, work.data(), &room, real_work.data(), whole_work.data(), failed.data(), &failure, 1, 1,
          1);
  require_progress(failure == 0);
  return input;
}

}  // namespace atomopt
