// Many problems on many threads, with the answers in input order.
#include "api/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <condition_variable>
#include <istream>
#include <map>
#include <mutex>
#include <ostream>
#include <thread>

#include "api/json/fields.hpp"
#include "api/solution.hpp"
#include "model/support/arithmetic.hpp"
#include "text/batch_line.hpp"
#include "text/line_reader.hpp"

namespace atomopt {
namespace {

/// Consecutive lines, which one thread answers.
struct Chunk {
  std::size_t ticket = 0;
  std::size_t first_line = 0;
  std::vector<std::string> lines = {};
  /// To the lines so far.
  std::string answers = {};
};

class Batch;

/// What this thread is working on.
thread_local std::pair<Batch*, const Chunk*> in_hand;

class Batch {
 public:
  Batch(std::istream& input, std::ostream& output, const BatchOptions& options, int threads)
      : reader_(*input.rdbuf()),
        output_(output),
        options_(options),
        solve_options_{options.tolerance},
        window_(16 * static_cast<std::size_t>(threads)) {}

  void work() {
    const StandardArithmetic arithmetic;
    std::optional<Chunk> chunk;
    try {
      // Quick lines are taken many at a time to spare the locks, and slow ones singly to spread them.
      for (std::size_t size = 1; (chunk = take(size));) {
        const Watch clock;
        BatchSummary counts;
        in_hand = {this, &*chunk};
        for (std::size_t k = 0; k < chunk->lines.size(); ++k)
          answer(chunk->lines[k], chunk->first_line + k, chunk->answers, counts);
        in_hand = {};
        deliver(chunk->ticket, std::move(chunk->answers), counts);
        size = clock.seconds() < 5e-3 ? std::min<std::size_t>(2 * size, 64) : std::max<std::size_t>(size / 4, 1);
      }
    } catch (...) {
      abandon_batch_line();
      const std::scoped_lock lock(output_mutex_);
      failure_ = std::current_exception();
      is_ended_ = true;
      written_.notify_all();
    }
  }

  /// Waits for the chunks before this one, and writes what it has. If one of those is abandoned too, that is the end.
  void abandon(const Chunk& chunk) {
    std::unique_lock lock(output_mutex_);
    written_.wait(lock, [&] { return is_ended_ || next_to_write_ == chunk.ticket; });
    if (next_to_write_ == chunk.ticket) output_ << chunk.answers << std::flush;
    is_ended_ = true;
    written_.notify_all();
  }

  BatchSummary finish() const {
    if (failure_) std::rethrow_exception(failure_);
    return summary_;
  }

 private:
  std::optional<Chunk> take(std::size_t size) {
    const std::scoped_lock input_lock(input_mutex_);
    {
      // One slow line must not let the answers after it pile up.
      std::unique_lock lock(output_mutex_);
      written_.wait(lock, [&] { return is_ended_ || next_ticket_ - next_to_write_ < window_; });
      if (is_ended_ || !output_ || (options_.cancelled && options_.cancelled())) return std::nullopt;
    }
    Chunk chunk{next_ticket_, next_line_};
    for (std::size_t bytes = 0;
         chunk.lines.empty() || (chunk.lines.size() < size && bytes < 65536 && reader_.is_ready());) {
      std::optional<std::string> line = at_end_ ? std::nullopt : reader_.next();
      at_end_ = !line;
      if (!line) break;
      bytes += chunk.lines.emplace_back(std::move(*line)).size();
    }
    if (chunk.lines.empty()) return std::nullopt;
    ++next_ticket_;
    next_line_ += chunk.lines.size();
    return chunk;
  }

  void answer(const std::string& line, std::size_t number, std::string& answers, BatchSummary& counts) const {
    if (line.find_first_not_of(" \t") == std::string::npos) return;
    LineLabels labels;
    json::Object object;
    try {
      const auto problem = parse_batch_line(line, labels);
      Watch watch({options_.time_limit, options_.cancelled});
      const Solution solution =
          std::visit([&](const auto& parsed) { return solve_by_route(parsed, solve_options_, watch); }, problem);
      add_fields(object.add("id", json::Raw{labels.id}), solution);
      if (!labels.ignored.empty()) object.add("ignored", labels.ignored);
      ++(solution.status == Status::undecided ? counts.undecided : counts.answered);
    } catch (const InputError& error) {
      object.add("id", json::Raw{labels.id})
          .add("status", "error")
          .add("message", fmt::format("line {}: {}", number, error.what()));
      ++counts.errors;
    }
    answers += object.raw().text + "\n";
  }

  void deliver(std::size_t ticket, std::string answers, const BatchSummary& counts) {
    const std::scoped_lock lock(output_mutex_);
    summary_.answered += counts.answered;
    summary_.undecided += counts.undecided;
    summary_.errors += counts.errors;
    waiting_.emplace(ticket, std::move(answers));
    for (; !waiting_.empty() && waiting_.begin()->first == next_to_write_; ++next_to_write_) {
      output_ << waiting_.extract(waiting_.begin()).mapped() << std::flush;
    }
    written_.notify_all();
  }

  LineReader reader_;
  std::ostream& output_;
  const BatchOptions& options_;
  const SolveOptions solve_options_;
  std::size_t window_;

  std::mutex input_mutex_;
  std::size_t next_ticket_ = 0;
  std::size_t next_line_ = 1;
  bool at_end_ = false;

  std::mutex output_mutex_;
  std::condition_variable written_;
  std::size_t next_to_write_ = 0;
  std::map<std::size_t, std::string> waiting_;
  BatchSummary summary_;
  bool is_ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void abandon_batch_line() {
  const auto [batch, chunk] = std::exchange(in_hand, {});
  if (batch != nullptr) batch->abandon(*chunk);
}

BatchSummary solve_batch(std::istream& input, std::ostream& output, const BatchOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  const int threads = thread_count(options.threads);
  if (!(options.time_limit.value_or(0) >= 0)) throw InputError("the time limit must not be negative");
  Batch batch(input, output, options, threads);
  {
    std::vector<std::jthread> helpers;
    try {
      for (int k = 1; k < threads; ++k) helpers.emplace_back([&] { batch.work(); });
    } catch (const std::system_error&) {
      // Fewer threads give the same answers.
    }
    batch.work();
  }
  return batch.finish();
}

}  // namespace atomopt
