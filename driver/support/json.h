// LLVM's JSON library, made safe for text from any file and for documents of any depth.
#pragma once

#include <llvm/Support/JSON.h>

#include <string>
#include <string_view>

namespace numan::driver {

using JsonWriter = llvm::json::OStream;
using JsonBody = llvm::function_ref<void(JsonWriter &)>;

enum class JsonStyle {
  Indented,
  Embedded, ///< One line without a `<`, so that it cannot end the HTML element that holds it.
};

/// A document in valid UTF-8 without a raw control character in any string.
std::string writeJson(JsonStyle style, JsonBody body);

llvm::json::Value jsonString(std::string_view text);
void writeString(JsonWriter &json, llvm::StringRef key, std::string_view text);
void writeIfNotEmpty(JsonWriter &json, llvm::StringRef key, std::string_view text);
/// Writes one value on one line, even in an indented document.
void writeOnOneLine(JsonWriter &json, JsonBody body);

/// Writes an array of one object for each item, whose attributes come from `attributes(item)`.
template <class Items, class Attributes>
void writeObjects(JsonWriter &json, llvm::StringRef key, const Items &items,
                  Attributes attributes) {
  json.attributeArray(key, [&] {
    for (const auto &item : items)
      json.object([&] { attributes(item); });
  });
}

/// Reads a JSON report of numan in the version that this build writes. Throws UserError, which
/// calls the document `name`.
llvm::json::Object parseReport(std::string_view text, std::string_view name);
inline constexpr int reportVersion = 1;

} // namespace numan::driver
