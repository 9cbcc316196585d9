// The HTML page: a fixed program, in page/, and the report as data that only that program reads.
#include "output/output.h"

#include "output/json_report.h"
#include "support/text.h"

namespace numan::driver {
namespace {

/// page/page.html with its style and scripts inside; the build puts it together.
constexpr char page[] =
#include "page.inc"
    ;

void writeGraph(JsonWriter &json, const Graph &graph) {
  writePlace(json, graph.place);
  writeString(json, "function", graph.function);
  writeObjects(json, "nodes", graph.nodes, [&](const Graph::Node &node) {
    writeString(json, "text", join(node.statements, "\n"));
    json.attribute("targets", llvm::json::Array(node.targets));
    json.attribute("lines", llvm::json::Array{node.firstLine, node.lastLine});
  });
}

} // namespace

std::string writeHtml(const Report &report) {
  const std::string data = writeJson(JsonStyle::Embedded, [&](JsonWriter &json) {
    json.object([&] {
      writeReportMembers(json, report);
      json.attribute("integers", report.settings.integers);
      writeObjects(json, "sources", report.sources, [&](const auto &source) {
        writeString(json, "file", source.first);
        writeString(json, "text", source.second.text);
      });
      writeObjects(json, "graphs", report.graphs,
                   [&](const Graph &graph) { writeGraph(json, graph); });
    });
  });
  constexpr std::string_view slot = "REPORT_DATA";
  std::string html = page;
  return html.replace(html.find(slot), slot.size(), data);
}

} // namespace numan::driver
