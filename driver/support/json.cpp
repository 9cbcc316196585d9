// Escaping on the way out, and limits on the way in.
#include "support/json.h"

#include "support/errors.h"
#include "support/text.h"

#include <fmt/core.h>

namespace numan::driver {
namespace {

/// LLVM's parser recurses. A report nests about ten deep.
constexpr int maxDepth = 64;

bool nestsTooDeep(std::string_view text) {
  int depth = 0;
  bool inString = false;
  for (std::size_t i = 0; i < text.size() && depth <= maxDepth; ++i) {
    const char c = text[i];
    if (c == '"')
      inString = !inString;
    else if (inString)
      i += c == '\\';
    else
      depth += (c == '[' || c == '{') - (c == ']' || c == '}');
  }
  return depth > maxDepth;
}

std::string render(unsigned indent, JsonBody body) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  JsonWriter json(stream, indent);
  body(json);
  return text;
}

} // namespace

std::string writeJson(JsonStyle style, JsonBody body) {
  const bool isEmbedded = style == JsonStyle::Embedded;
  const std::string text = render(isEmbedded ? 0 : 2, body);
  // LLVM escapes the controls below U+0020. The others, and `<`, can only be inside strings.
  std::string result;
  result.reserve(text.size() + 1);
  for (std::string_view rest = text; !rest.empty();) {
    const char *start = rest.data();
    const char32_t c = takeCharacter(rest);
    if ((c != '\n' && isControl(c)) || (c == '<' && isEmbedded))
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(c));
    else
      result.append(start, rest.data());
  }
  if (!isEmbedded)
    result += '\n';
  return result;
}

llvm::json::Value jsonString(std::string_view text) {
  return llvm::json::isUTF8(text) ? std::string(text) : validUtf8(text);
}

void writeString(JsonWriter &json, llvm::StringRef key, std::string_view text) {
  json.attribute(key, jsonString(text));
}

void writeIfNotEmpty(JsonWriter &json, llvm::StringRef key, std::string_view text) {
  if (!text.empty())
    writeString(json, key, text);
}

void writeOnOneLine(JsonWriter &json, JsonBody body) { json.rawValue(render(0, body)); }

llvm::json::Object parseReport(std::string_view text, std::string_view name) {
  const auto refuse = [name](std::string_view cause) {
    return UserError(fmt::format("'{}' is not a JSON report of numan: {}", name, cause));
  };
  if (trim(text).empty())
    throw refuse("it is empty");
  if (nestsTooDeep(text))
    throw refuse(fmt::format("it nests more than {} deep", maxDepth));
  llvm::Expected<llvm::json::Value> value = llvm::json::parse(text);
  if (!value)
    throw refuse(llvm::toString(value.takeError()));
  llvm::json::Object *report = value->getAsObject();
  if (!report || !report->getArray("checks"))
    throw refuse("it has no list of \"checks\"");
  if (report->getInteger("version") != reportVersion)
    throw refuse(fmt::format("its \"version\" is not {}", reportVersion));
  return std::move(*report);
}

} // namespace numan::driver
