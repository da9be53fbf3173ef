#include "provers/balls/chart_search.hpp"

#include "check/double_floor.hpp"
#include "provers/balls/cutting.hpp"
#include "provers/balls/turns.hpp"

namespace atomopt {
namespace {

/// A function that is lost in rounding at this many bits, on a segment where its series is sharp to 2^-20, is most
/// likely 0 by an identity that the tape does not show.
constexpr long identity_bits = 512;
constexpr long sharp_exponent = -20;
/// Beside a hopeless place there may be points without end. The segments that are left then get this much work.
constexpr int segments_after_a_hopeless_place = 1500;
constexpr int most_hopeless_places = 8;
/// Next to 0 a cut doubles the exponent, so widths can go this much further there.
constexpr long depth_factor_at_zero = 13;

constexpr std::array<std::string_view, 3> questions{"feasibility", "the sign of the function", "the sign of the slope"};

/// Cuts each window until the reader can mark its parts. A root on a cut, whose sign balls cannot tell, leaves two
/// slivers in doubt, and those are then tried as one piece.
class ChartSearch {
 public:
  ChartSearch(BallsReader& reader, const ChartRequest& request, Watch& watch)
      : reader_(reader),
        tape_(reader.problem().tape),
        request_(request),
        watch_(watch),
        cutter_(tape_, SolveOptions().tolerance, watch),
        segments_left_(request.most_segments) {}

  FoundPieces run() {
    for (const Extent& window : request_.windows) push(first_segments_in(window));
    for (; !pending_.empty() && segments_left_ > 0; --segments_left_) {
      if (!hopeless_.empty())
        std::iter_swap(std::ranges::max_element(pending_, {}, [&](const Pending& each) { return remoteness(each); }),
                       pending_.end() - 1);
      Segment next = std::move(pending_.back().segment);
      pending_.pop_back();
      examine(std::move(next));
    }
    if (!pending_.empty() && !found_.doubt)
      found_.doubt = {StopReason::size_limit, "the work is past the limit of 400,000 segments; narrow the interval"};
    join_slivers();
    std::ranges::sort(found_.pieces, {},
                      [](const ChartPiece& piece) { return std::tie(piece.segment.from, piece.segment.to); });
    return std::move(found_);
  }

 private:
  struct Pending {
    Segment segment;
    std::array<double, 2> ends;
  };

  /// Of its further end from the nearest hopeless place. The work that is left goes to the most remote segments.
  double remoteness(const Pending& pending) const {
    double least = infinity<double>();
    for (const double place : hopeless_) {
      const auto distance = [&](double end) { return isfinite(place) ? abs(end - place) : 1 / (1 + abs(end)); };
      least = std::min(least, std::max(distance(pending.ends[0]), distance(pending.ends[1])));
    }
    return least;
  }

  Segments first_segments_in(const Extent& window) const {
    if (!window.from && !window.to) return first_segments(reader_.problem(), cutter_);
    return segments_between(window.from ? Place(*window.from) : Place::infinity(-1),
                            window.to ? Place(*window.to) : Place::infinity(1), cutter_.first_accuracy());
  }

  /// An anchored part comes first, or else the middle one of three, so that a hopeless place is met early.
  void push(Segments parts) {
    if (parts.size() == 3) std::swap(parts[1], parts[2]);
    std::stable_partition(parts.begin(), parts.end(), [](const Segment& part) { return part.anchor == Anchor::none; });
    for (Segment& part : parts) {
      const std::array ends{outer_double(part.from, Rounding::down), outer_double(part.to, Rounding::up)};
      pending_.push_back({std::move(part), ends});
    }
  }

  bool is_too_narrow(const Segment& segment) const {
    if (segment.is_point() || segment.ray() != 0) return cutter_.is_exhausted(segment);
    if (segment.from > Place() || segment.to < Place()) return relative_width(segment) < request_.last_width;
    return (segment.to - segment.from).exponent() < depth_factor_at_zero * request_.last_width;
  }

  /// True if it makes a piece.
  bool accept(const Segment& segment, const BallsReader::Reading& reading) {
    ChartPiece piece{segment};
    if (reading.marks.size() > 1) piece.bracket = bracket_of(tape_, reading.pivot, segment, request_.bits, watch_);
    if (reading.marks.size() != 1 && !piece.bracket) return false;
    found_.pieces.push_back(std::move(piece));
    return true;
  }

  void examine(Segment segment) {
    Evaluator evaluator(tape_, segment, watch_);
    BallsReader::Reading reading = reader_.read_plainly(segment, evaluator);
    if (accept(segment, reading)) return;
    if (segment.is_point()) {
      if (is_too_narrow(segment)) return give_up(segment);
      segment.accuracy.bits *= 4;
      return push({segment});
    }
    if (Segments parts = cutter_.cut_at_root(segment, reading.pivot); !parts.empty()) return push(std::move(parts));
    reading = reader_.read_by_pivot(segment, evaluator, reading.pivot);
    if (accept(segment, reading)) return;
    if (reading.zero_end) return push(anchored_at(segment, *reading.zero_end));
    if (is_too_narrow(segment)) return segment.anchor == Anchor::none ? add_sliver(segment) : give_up(segment);
    if (!looks_like_zero(evaluator, reading.pivot)) return push(cutter_.close_in(segment, evaluator, reading.pivot));
    if (segment.accuracy.bits >= identity_bits - 2 * relative_width(segment)) return give_up(segment);
    segment.accuracy.bits = 2 * identity_bits - 2 * relative_width(segment);
    push({regrouping(std::move(segment))});
  }

  /// Kept powers are of polynomials that are not 0.
  bool looks_like_zero(Evaluator& evaluator, int node) const {
    const std::optional<ScaledSeries> series =
        tape_.powers() == Powers::expanded || !tape_[node].is_rational ? evaluator.series(node) : std::nullopt;
    return series && series->exponent < sharp_exponent && is_lost_in_noise(*series);
  }

  void note_doubt(const Segment& segment) {
    if (!found_.doubt) found_.doubt = unresolved_at(segment, questions.at(static_cast<int>(request_.topic)));
  }

  void give_up(const Segment& segment) {
    note_doubt(segment);
    if (segment.is_point()) return;
    segments_left_ = std::min(segments_left_, segments_after_a_hopeless_place);
    if (count(hopeless_) < most_hopeless_places) hopeless_.push_back(outer_double(segment.anchor_end(), Rounding::up));
  }

  void add_sliver(const Segment& segment) {
    slivers_.push_back(segment);
    if (oscillates_within(tape_, segment, watch_) || count(slivers_) > most_slivers()) give_up(segment);
  }

  /// A point leaves one or two. Far more than there are pieces mean that a whole interval is being cut to dust.
  int most_slivers() const { return 100 + count(found_.pieces); }

  void join_slivers() {
    std::ranges::sort(slivers_, {}, &Segment::from);
    for (auto sliver = slivers_.begin(); sliver != slivers_.end();) {
      Segment joined = *sliver;
      for (++sliver; sliver != slivers_.end() && sliver->from == joined.to; ++sliver) joined.to = sliver->to;
      Evaluator evaluator(tape_, joined, watch_);
      BallsReader::Reading reading = reader_.read_plainly(joined, evaluator);
      if (reading.marks.empty()) reading = reader_.read_by_pivot(joined, evaluator, reading.pivot);
      if (!accept(joined, reading)) note_doubt(joined);
    }
  }

  BallsReader& reader_;
  const Tape& tape_;
  const ChartRequest& request_;
  Watch& watch_;
  Cutter cutter_;
  int segments_left_;
  std::vector<Pending> pending_;
  std::vector<double> hopeless_;
  Segments slivers_;
  FoundPieces found_;
};

}  // namespace

FoundPieces find_pieces(BallsReader& reader, const ChartRequest& request, Watch& watch) {
  return ChartSearch(reader, request, watch).run();
}

}  // namespace atomopt
