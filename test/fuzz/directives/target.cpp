// Any source, with an alarm on each line, goes through suppressions and expectations to a text
// report that is safe to print.
#include "output/output.h"
#include "support/errors.h"
#include "support/text.h"

#include <cstdlib>

using namespace numan::driver;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  const std::string source(reinterpret_cast<const char *>(data), size);
  Findings findings{.settings = {.checks = 0b111}, .sources = {{"a.c", {source}}}};
  std::uint32_t number = 0;
  for (const std::string_view line : splitLines(source))
    findings.checks.push_back({.place = {"a.c", ++number, std::uint32_t(line.size() / 2)},
                               .status = Status::Warning,
                               .length = number,
                               .expression = std::string(line)});
  const Report report = makeReport(std::move(findings));
  std::string text = writeText(report, {}) + writeAnnotated(report);
  try {
    text += writeVerification(report, verify(report), false);
  } catch (const UserError &) {
  }
  if (printable(text, "\n\t") != text)
    std::abort();
  return 0;
}
