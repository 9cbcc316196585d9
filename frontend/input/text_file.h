// The one place where files are read and their encodings undone.
#pragma once

#include <optional>
#include <string>

namespace numan::frontend {

/// Throws InputError.
std::string readBytes(const std::string &path);

struct DecodedText {
  std::string text; ///< UTF-8, with \n line ends and no byte-order mark.
  bool wasLatin1 = false;
};

/// Nothing if the bytes are not text.
std::optional<DecodedText> decodeText(std::string bytes);

/// The text of a file that is only quoted in reports: empty if it can't be read.
std::string readTextIfPossible(const std::string &path);

/// In lower case, with its dot.
std::string extensionOf(const std::string &path);

/// `path` as seen from the current directory, given that it is relative to `directory`.
std::string resolvePath(const std::string &directory, const std::string &path);

/// A piece of source as one line of limited length, to name it in a message.
std::string excerpt(std::string_view source);

} // namespace numan::frontend
