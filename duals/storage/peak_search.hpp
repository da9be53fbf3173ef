// Finds the highest peaks of a gain on a band. It proves nothing, and learns from the frequencies that it is given.
#pragma once

#include <map>
#include <set>

#include "duals/storage/frequency_response.hpp"

namespace atomopt {

struct Peak {
  double frequency = 0;
  Rational gain = {};
};

class PeakSearch {
 public:
  /// Starts from the ends and the poles. The response must outlive this.
  PeakSearch(const FrequencyResponse& response, double from, double to);

  const FrequencyResponse& response() const { return response_; }
  double from() const { return from_; }
  double to() const { return to_; }

  /// Samples at these frequencies and between them, and climbs to the peaks that this shows.
  void visit(std::vector<double> frequencies);

  /// With a gain that has more digits than doubles give.
  const Peak& highest() const { return highest_; }
  /// Those that tie with it, ascending. A stretch that is level counts by the ends of the band in it, or else once.
  std::vector<double> ties() const;
  /// Whether the gain is level all along.
  bool is_level() const;
  const std::map<double, GainSample>& samples() const { return samples_; }

 private:
  const GainSample& sample(double frequency);
  double rough_top() const;
  /// Between two neighbouring samples. False if they show no peak.
  bool climb_between(double left, double right, double floor);
  void climb();
  void note_peak(double frequency);

  const FrequencyResponse& response_;
  double from_;
  double to_;
  std::map<double, GainSample> samples_;
  /// Where the climbs have ended, and the precise gains of those that are near the top.
  std::set<double> tops_;
  std::map<double, Rational> peaks_;
  Peak highest_;
};

}  // namespace atomopt
