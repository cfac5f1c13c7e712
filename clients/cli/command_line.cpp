// The command line's grammar and help.

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "clients/cli/command.hpp"
#include "clients/cli/entry_text.hpp"
#include "clients/cli/project.hpp"
#include "clients/cli/terminal.hpp"
#include "protocol/endpoint.hpp"
#include "protocol/uri.hpp"

namespace smelt::cli {
namespace {

constexpr const char* overview =
    "Smelt compiles Standard ML to x86-64, as a whole program, in a daemon that redoes only what\n"
    "an edit affects. The first command starts the daemon.\n";

constexpr const char* epilogue =
    "Exit status: 0 success, 1 errors in the program, 2 wrong usage or unreadable input,\n"
    "3 a failure of Smelt or the machine.";

// A name may stand for any part of a path, so only what names a folder here is made absolute.
auto withAbsoluteFolder(const std::string& definition) -> std::string {
  const size_t start = definition.find('=') + 1;
  const std::string value = definition.substr(start);
  return start > 0 && protocol::isFolder(value)
             ? definition.substr(0, start) + protocol::uriOf(protocol::absolutePath(value))
             : definition;
}

class Grammar {
 public:
  Grammar(Command& command, std::vector<std::string> arguments)
      : command_(command), arguments_(std::move(arguments)) {
    app_.set_version_flag("--version", "smelt " + std::string(protocol::version()));
    app_.footer(epilogue);
    app_.get_formatter()->column_width(26);
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app_.require_subcommand(0, 1);
    addCompilingCommands();
    addProfiling();
    addOtherCommands();
  }

  auto app() -> CLI::App& { return app_; }

 private:
  auto add(const char* name, Status (*action)(const Command&), const char* summary) -> CLI::App& {
    CLI::App& sub = *app_.add_subcommand(name, summary)->group("Commands");
    sub.callback([this, action] { command_.action = action; });
    return sub;
  }

  static void addList(CLI::App& sub, const char* name, const char* value,
                      std::vector<std::string>& list, const char* help) {
    sub.add_option(name, list, help)->type_name(value)->allow_extra_args(false);
  }

  void addNoServer(CLI::App& sub) {
    sub.add_flag("--no-server", command_.noServer, "Use a private daemon with empty caches");
  }

  void addJson(CLI::App& sub) {
    sub.add_flag("--json", command_.json, "Print the result as the protocol returns it");
  }

  void addWatch(CLI::App& sub) {
    sub.add_flag("--watch", command_.watch, "Do it again after every change, until Ctrl-C");
  }

  void addOption(CLI::App& sub, const protocol::OptionForm& form) {
    const std::string flag(form.flag);
    const auto set = [this, flag, option = form.option](const std::string& value) {
      const bool isPath = option == protocol::Option::PathVariables;
      const bool isFile = option == protocol::Option::Profile && !value.empty();
      command_.settings.push_back({option, flag,
                                   isPath   ? withAbsoluteFolder(value)
                                   : isFile ? protocol::uriOf(protocol::absolutePath(value))
                                            : value});
    };
    using Shape = protocol::OptionForm::Shape;
    if (form.shape == Shape::Switch) {
      sub.add_flag_callback(
          flag, [set] { set("true"); }, std::string(form.summary));
      return;
    }
    CLI::Option* const option =
        form.shape == Shape::List || form.shape == Shape::Table
            ? sub.add_option_function<std::vector<std::string>>(
                  flag, [set](const auto& values) { std::ranges::for_each(values, set); })
            : sub.add_option_function<std::string>(flag, set)->take_last();
    option->description(std::string(form.summary))
        ->type_name(std::string(form.value))
        ->allow_extra_args(false);
  }

  void addOptions(CLI::App& sub) {
    // Declaring them for every command takes as long as a build with no change.
    if (std::find(arguments_.begin(), arguments_.end(), sub.get_name()) == arguments_.end()) {
      return;
    }
    addNoServer(sub);
    for (const protocol::OptionForm& form : protocol::optionForms) {
      addOption(sub, form);
    }
  }

  void addEntry(CLI::App& sub) {
    sub.add_option("ENTRY", command_.entry,
                   "A .sml, .mlb or .cm file, or - for standard input; by default smelt.toml's")
        ->type_name("");
    sub.add_option_function<std::string>(
           "-e", [this](const std::string& text) { command_.text = text; },
           "The program's text, in place of ENTRY")
        ->type_name("TEXT");
    addJson(sub);
    addOptions(sub);
  }

  void addLinking(CLI::App& sub) {
    sub.add_option("FILES", command_.linkFiles, "C sources, objects and archives to link")
        ->type_name("");
    addList(sub, "--link-opt", "FLAG", command_.linkOptions, "Pass one argument to the C compiler");
    sub.add_flag("--pie", command_.pie, "Make the program position-independent");
    addList(sub, "--runtime", "OPTIONS", command_.runtimeOptions,
            "Build in @MLton options, such as 'max-heap 2g'");
  }

  void addLibrary(CLI::App& sub) {
    CLI::Option* const library =
        sub.add_option("--library", command_.library, "Write a shared or static library for C")
            ->type_name("KIND");
    sub.add_option("--library-name", command_.libraryName, "The NAME of NAME_open and NAME_close")
        ->type_name("NAME")
        ->needs(library);
    sub.add_option("--header", command_.header, "Write the C header; a library's is NAME.h")
        ->type_name("FILE");
  }

  void addCompilingCommands() {
    CLI::App& running = add("run", run, "Compile a program and run it");
    addEntry(running);
    addWatch(running);
    addLinking(running);
    running.footer("Arguments after -- go to the program, whose exit status becomes Smelt's.");

    CLI::App& building = add("build", build, "Write an executable, a library or an object");
    addEntry(building);
    building.add_option("-o,--output", command_.output, "By default ENTRY without its extension")
        ->type_name("FILE");
    CLI::Option* const object = building.add_flag_callback(
        "-c", [this] { command_.kind = "object"; }, "Write a relocatable object");
    building
        .add_flag_callback(
            "-S", [this] { command_.kind = "listing"; }, "Write a listing with source lines")
        ->excludes(object);
    building.add_option("--depfile", command_.depfile, "List the inputs for Make or Ninja")
        ->type_name("FILE");
    building
        .add_option("--depfile-folder", command_.depfileFolder,
                    "Where the build tool starts a relative name")
        ->type_name("DIR")
        ->needs("--depfile");
    building.add_flag("--stages", command_.showStages, "Show each stage's time and reuse");
    addWatch(building);
    addLinking(building);
    addLibrary(building);

    CLI::App& checking = add("check", check, "Report errors and warnings");
    addEntry(checking);
    addWatch(checking);

    CLI::App& explaining = add("explain", explain, "Say why each call was or was not inlined");
    explaining
        .add_option("PLACE", command_.subject,
                    "FILE, FILE:LINE, FILE:LINE:COLUMN, or a whole .mlb or .cm")
        ->type_name("")
        ->required();
    explaining.add_option("--entry", command_.entry, "By default, the .mlb that includes FILE")
        ->type_name("ENTRY");
    explaining.add_option("--top", command_.top, "Only the N most important calls that remain")
        ->type_name("N");
    explaining.add_flag("--primitives", command_.showPrimitives, "Also list calls such as +");
    explaining.add_flag("--fix", command_.appliesFix, "Apply the fix of the call at that place");
    addJson(explaining);
    addOptions(explaining);

    CLI::App& optimizing =
        add("optimize", optimize, "Optimise, and report what was done and reused");
    addEntry(optimizing);
    optimizing.add_option("--dump", command_.dump, "Print the IR after a stage or pass instead")
        ->type_name("STAGE");
  }

  void addProfiling() {
    CLI::App& sub = add("profile", profile, "Run a program, and say where its time and memory go");
    addEntry(sub);
    sub.add_option("-o,--output", command_.output, "The profile; by default ENTRY with .prof")
        ->type_name("FILE");
    sub.add_option("--flame", command_.flame, "Draw a flame graph")->type_name("FILE.svg");
    sub.add_option("--from", command_.samples, "Report on a profile or an mlmon.out; do not run")
        ->type_name("FILE");
    sub.add_option("--top", command_.top, "Show so many entries of each list")->type_name("N");
    addLinking(sub);
    sub.footer("Arguments after -- go to the program, whose exit status becomes Smelt's.");
  }

  void addGenerator(CLI::App& sub, const char* help) {
    sub.add_option("FILE", command_.entry, help)->type_name("")->required();
    addJson(sub);
    addNoServer(sub);
  }

  void addOtherCommands() {
    CLI::App& lexing = add("lex", lex, "Generate a lexer, as ML-Lex does");
    addGenerator(lexing, "A specification; the output is FILE.sml");
    lexing.add_flag("--smlnj", command_.newJersey,
                    "Count positions from 2, as SML/NJ's ml-lex does");
    addGenerator(add("yacc", yacc, "Generate a parser, as ML-Yacc does"),
                 "A grammar; the outputs are FILE.sig and FILE.sml");

    CLI::App& batching = add("batch", batch, "Run many requests at once, and answer in order");
    batching
        .add_option("JOBS", command_.subject,
                    R"(One {"id", "method", "params"} a line; - is standard input)")
        ->type_name("")
        ->required();
    addOptions(batching);

    CLI::App& editing = add("lsp", lsp, "Be a language server on standard input and output");
    editing.add_flag("--stdio")->description("Changes nothing; some editors pass it");
    addOptions(editing);

    add("exec", exec, "Run a command with Smelt's mlton, mllex and mlyacc on PATH")
        .add_option("COMMAND", command_.arguments, "A program, such as make, and its arguments")
        ->type_name("")
        ->required();
    add("mlton", mlton, "Take MLton's flags, as in make MLTON=\"smelt mlton\"");
    CLI::App& acting = add("bazel", bazel, "Run an action of the Bazel rules, or be their worker");
    acting.add_option("ACTION", command_.subject, "@FILE, as the rules write it")->type_name("");
    acting.add_flag("--persistent_worker", command_.isWorker, "Take actions from standard input");
    add("serve", serve, "Run the daemon in the foreground");
    addJson(add("status", status, "Show the daemon's workspaces, memory and log"));
    add("stop", stop, "Stop the daemon");
  }

  Command& command_;
  std::vector<std::string> arguments_;
  CLI::App app_{overview, "smelt"};
};

// `sub` takes `-e`. With that, what stood in the entry's place is the first file to link.
auto settleEntry(const CLI::App& sub, Command& command) -> std::variant<Command, Status> {
  const bool isNamed = sub.count("ENTRY") > 0;
  const bool links = sub.get_option_no_throw("FILES") != nullptr;
  if (command.text ? isNamed && !links : !isNamed && !takeProjectEntry(command)) {
    complain(std::string(isNamed ? "`-e` stands for ENTRY, so give only one of them"
                                 : "ENTRY is required where no smelt.toml names one") +
             "; see `smelt " + sub.get_name() + " --help`");
    return Status::WrongUsage;
  }
  if (command.text && isNamed) {
    command.linkFiles.insert(command.linkFiles.begin(), command.entry);
  }
  if (!takeEntryText(command)) {
    return Status::ProgramErrors;
  }
  if (isNamed && !command.text) {
    command.projectFile = projectFileOf(command.entry);
  }
  return std::move(command);
}

}  // namespace

auto parseCommandLine(std::vector<std::string> arguments) -> std::variant<Command, Status> {
  Command command;
  const std::string name = arguments.empty() ? "" : arguments.front();
  if (name == "mlton") {
    return Command{.action = mlton, .arguments = {arguments.begin() + 1, arguments.end()}};
  }
  // All that follows is the other program's, whatever it looks like.
  if (const size_t first = arguments.size() > 1 && arguments[1] == "--" ? 2 : 1;
      name == "exec" && first < arguments.size() &&
      (first == 2 || !arguments[1].starts_with('-'))) {
    arguments.erase(arguments.begin(), arguments.begin() + static_cast<ptrdiff_t>(first));
    return Command{.action = exec, .arguments = std::move(arguments)};
  }
  if (const auto dashes = std::find(arguments.begin(), arguments.end(), "--");
      (name == "run" || name == "profile") && dashes != arguments.end()) {
    command.arguments.assign(dashes + 1, arguments.end());
    arguments.erase(dashes, arguments.end());
  }

  Grammar grammar(command, arguments);
  try {
    std::reverse(arguments.begin(), arguments.end());
    grammar.app().parse(arguments);
  } catch (const CLI::Success& helped) {
    grammar.app().exit(helped);
    return Status::Success;
  } catch (const CLI::ParseError& problem) {
    if (grammar.app().get_subcommands().empty()) {
      complain("`" + name + "` is no command; see `smelt --help`");
    } else {
      complain(std::string(problem.what()) + "; see `smelt " + name + " --help`");
    }
    return Status::WrongUsage;
  }
  if (command.action == nullptr) {
    Terminal::errors().write(grammar.app().help());
    return Status::WrongUsage;
  }
  const CLI::App& sub = *grammar.app().get_subcommands().front();
  if (sub.get_option_no_throw("-e") != nullptr) {
    return settleEntry(sub, command);
  }
  return command;
}

}  // namespace smelt::cli
