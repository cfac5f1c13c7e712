// Formatting, by the `smlfmt` on the client's PATH.
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <thread>

#include "core/base/error.hpp"
#include "core/elaborate/project/paths.hpp"
#include "core/syntax/outline.hpp"
#include "protocol/error.hpp"
#include "protocol/os/system.hpp"
#include "server/link/tools.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/jobs.hpp"
#include "server/requests/editor/lsp_values.hpp"

namespace smelt::server {
namespace {

using protocol::Descriptor;
using protocol::Field;
using protocol::Json;

constexpr std::string_view formatter = "smlfmt";

[[noreturn]] void failToFormat(const std::string& cause) {
  throw protocol::Error(protocol::ErrorCode::RequestFailed, "cannot format: " + cause);
}

// In memory, and read from its start.
auto fileWith(std::string_view text) -> Descriptor {
  Descriptor file(memfd_create("smlfmt", MFD_CLOEXEC));
  if (!file || !protocol::writeAll(file.get(), text) || lseek(file.get(), 0, SEEK_SET) != 0) {
    protocol::failSystem("cannot prepare to format");
  }
  return file;
}

auto contentsOf(const Descriptor& file) -> std::string {
  lseek(file.get(), 0, SEEK_SET);
  return protocol::readAll(file.get());
}

auto awaitFormatter(pid_t process, const std::atomic<bool>* cancelled) -> int {
  for (siginfo_t ended{};
       waitid(P_PID, process, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid == 0;) {
    if (cancelled != nullptr && *cancelled) {
      kill(-process, SIGKILL);
      protocol::waitFor(process);
      throw Cancelled();
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return protocol::waitFor(process);
}

auto formatted(const Source& source, uint64_t tabSize, const Context& context) -> std::string {
  const std::optional<std::string> program = findProgram(context.client, formatter);
  if (!program) {
    failToFormat(fmt::format("there is no `{}` on the PATH", formatter));
  }
  std::string_view text = source.text();
  std::vector<std::string> command{*program, "-tab-width", std::to_string(tabSize)};
  if (!syntax::parseProgram(text, {})->problems.empty()) {
    command.insert(command.end(), {"-allow-successor-ml", "true"});
  } else if (std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0x80; })) {
    command.insert(command.end(), {"-allow-extended-text-consts", "true"});
  }
  const std::array files{fileWith(text), fileWith({}), fileWith({})};
  const int status = awaitFormatter(
      protocol::start({.arguments = std::move(command),
                       .descriptors = {files[0].get(), files[1].get(), files[2].get()},
                       .folder = context.client.folder,
                       .environment = context.client.environment,
                       .ownSession = true}),
      context.input.cancelled);
  std::string output = contentsOf(files[1]);
  if (status != 0) {
    constexpr size_t longestMessage = 2000;
    failToFormat(fmt::format("`{}` failed\n{}", formatter,
                             (output + contentsOf(files[2])).substr(0, longestMessage)));
  }
  if (output.empty() && text.find_first_not_of(" \t\r\n") != std::string_view::npos) {
    failToFormat(fmt::format("`{}` printed nothing", formatter));
  }
  return output;
}

auto withLineBreaksOf(const Source& source, std::string_view text) -> std::string {
  const bool hasReturns = source.text().substr(source.lineSpan(0).end).starts_with("\r\n");
  std::string result;
  for (const char character : text) {
    result += hasReturns && character == '\n' && !result.ends_with('\r') ? "\r" : "";
    result += character;
  }
  return result;
}

// One edit, of the lines from the first that differs to the last.
auto editsTo(const SourcePtr& source, std::string_view wanted, const Presenter& presenter) -> Json {
  const std::string_view text = source->text();
  Json edits = Json::array();
  if (text != wanted) {
    const size_t begin = text.substr(0, syntax::commonPrefix(text, wanted)).rfind('\n') + 1;
    const size_t common = syntax::commonSuffix(text.substr(begin), wanted.substr(begin));
    const size_t end = std::min(text.find('\n', text.size() - common), text.size() - 1) + 1;
    const size_t kept = text.size() - std::min(end, text.size());
    edits.push_back(textEditOf(
        {{source, {static_cast<uint32_t>(begin), static_cast<uint32_t>(text.size() - kept)}},
         std::string(wanted.substr(begin, wanted.size() - kept - begin))},
        presenter));
  }
  return edits;
}

}  // namespace

auto formattingJob(const Field& params, const Client& client) -> Job {
  constexpr uint64_t usualTab = 4;
  const Field tab = params["options"]["tabSize"];
  const uint64_t tabSize = tab ? std::max<uint64_t>(tab.natural(), 1) : usualTab;
  // The protocol's `options` here are not the compiler's.
  Json about;
  about["textDocument"] = params["textDocument"].json();
  return selectionJob(
      Field(about, params.name()), client, [tabSize](const Selection& selection, Context& context) {
        const SourcePtr source = selection.source(context);
        const elaborate::FileKind kind = elaborate::kindOfFile(source->path());
        if (kind != elaborate::FileKind::Source && kind != elaborate::FileKind::Other) {
          return Json::array();
        }
        return editsTo(source, withLineBreaksOf(*source, formatted(*source, tabSize, context)),
                       context.presenter);
      });
}

auto hasFormatter(const Client& client) -> bool {
  return findProgram(client, formatter).has_value();
}

}  // namespace smelt::server
