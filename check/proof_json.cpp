#include "check/proof_json.hpp"

#include <set>

#include "model/support/limits.hpp"
#include "text/source.hpp"

namespace atomopt {
namespace {

/// Goes through the text once before a tree is built.
class ShapeCheck final : public nlohmann::json::json_sax_t {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open(); }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& name) override {
    if (!keys_.back().insert(name).second)
      refuse_malformed("the key '" + printable(name.substr(0, 40)) + "' is given twice");
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    refuse_malformed(printable(std::string_view(error.what()).substr(0, 200)));
  }

 private:
  bool open() {
    constexpr std::size_t deepest_nesting = 12;
    require_within_limit(keys_.size() < deepest_nesting, "the nesting is past the limit of 12");
    keys_.emplace_back();
    return true;
  }

  bool close() {
    keys_.pop_back();
    return true;
  }

  /// For each open object or list.
  std::vector<std::set<std::string>> keys_;
};

}  // namespace

nlohmann::json parse_proof_json(std::string_view bytes) {
  require_within_limit(bytes.size() <= limits::text_bytes, "the file is past the limit of 64 MB");
  const std::string text = decode(bytes, detect_encoding(bytes));
  // The JSON lexer would take it for the end.
  if (text.find('\0') != std::string::npos) refuse_malformed("the file holds a zero byte");
  ShapeCheck shape;
  nlohmann::json::sax_parse(text, &shape);
  return nlohmann::json::parse(text);
}

}  // namespace atomopt
