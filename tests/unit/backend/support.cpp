#include "tests/unit/backend/support.hpp"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/backend/link_stage.hpp"
#include "core/base/options.hpp"
#include "core/ssa/text.hpp"
#include "core/ssa/verify.hpp"

namespace smelt::backend::test {
namespace {

constexpr std::string_view prelude = R"ir(
fun @show(number: w64) -> () {
  foreignCall{printf: object elements, w64}("%ld\0a\00", number)
  return()
}
)ir";

auto noPlace(Key /*declaration*/) -> std::optional<DeclarationText> { return std::nullopt; }

auto contentOf(const std::string& path) -> std::string {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

// The build puts the runtime beside this program's folder.
auto runtimeLibrary() -> std::string {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path() /
         "../lib/smelt/libsmelt-runtime.a";
}

}  // namespace

auto Finished::statistic(std::string_view name) const -> uint64_t {
  const size_t at = errors.find(name);
  REQUIRE(at != std::string::npos);
  return std::stoull(errors.substr(at + name.size() + 2));
}

auto programOf(std::string_view text) -> ssa::Program {
  ssa::Program program = ssa::parse(std::string(text) + std::string(prelude));
  ssa::verify(program, "parse");
  return program;
}

auto objectOf(memo::Request& request, const ssa::Program& program, const Sources& sources,
              const Format& format) -> std::shared_ptr<const std::string> {
  memo::Table<ssa::Function> functions;
  functions.assign(program.functions, [](const ssa::Function& function) { return function.key; });
  return LinkStage(functions, program.main, format.addressing)
      .emit(request, {sources, 0, format})
      .bytes;
}

Executable::Executable(const ssa::Program& program, Addressing addressing)
    : folder_(std::filesystem::temp_directory_path() / "smelt-x64-XXXXXX") {
  memo::Caches caches;
  const Options options{{.verify = true}};
  memo::Request request(caches, options);
  const auto object = objectOf(request, program, {noPlace}, {.addressing = addressing});
  REQUIRE(mkdtemp(folder_.data()) != nullptr);
  std::ofstream(folder_ + "/program.o") << *object;
  const Finished linked = spawn({"cc", folder_ + "/program.o", runtimeLibrary(),
                                 addressing == Addressing::Relative ? "-pie" : "-no-pie",
                                 "-Wl,-z,text", "-lm", "-o", folder_ + "/program"},
                                {.addressSpaceMegabytes = 0});
  REQUIRE(linked.errors == "");
}

Executable::~Executable() { std::filesystem::remove_all(folder_); }

auto Executable::run(const Settings& settings) const -> Finished {
  std::vector<std::string> command = settings.arguments;
  command.insert(command.begin(), folder_ + "/program");
  return spawn(command, settings);
}

auto Executable::spawn(std::vector<std::string> command, const Settings& settings) const
    -> Finished {
  const auto pointersTo = [](std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (std::string& word : words) {
      pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return pointers;
  };
  std::vector<std::string> environment = settings.environment;
  const char* path = getenv("PATH");  // NOLINT(concurrency-mt-unsafe): nothing sets it.
  environment.push_back(std::string("PATH=") + (path != nullptr ? path : ""));
  const std::vector<char*> arguments = pointersTo(command);
  const std::vector<char*> variables = pointersTo(environment);
  const std::string output = folder_ + "/output";
  const std::string errors = folder_ + "/errors";
  const rlim_t bytes = settings.addressSpaceMegabytes << 20;
  const rlimit space{bytes, bytes};
  const rlimit seconds{60, 60};

  const pid_t child = fork();
  if (child == 0) {
    dup2(creat(output.c_str(), 0600), STDOUT_FILENO);
    dup2(creat(errors.c_str(), 0600), STDERR_FILENO);
    setrlimit(RLIMIT_CPU, &seconds);
    if (bytes != 0) {
      setrlimit(RLIMIT_AS, &space);
    }
    execvpe(arguments[0], arguments.data(), variables.data());
    _exit(127);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  return {contentOf(output), contentOf(errors),
          WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status)};
}

auto listingOf(std::string_view text, Addressing addressing) -> std::string {
  memo::Caches caches;
  const Options options{{.verify = true}};
  memo::Request request(caches, options);
  return *emitListing(request, programOf(text), {noPlace}, {}, addressing);
}

}  // namespace smelt::backend::test
