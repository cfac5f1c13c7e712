#include "server/requests/options.hpp"

#include <algorithm>
#include <charconv>

#include "core/pipeline/configuration.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/syntax/lexer.hpp"
#include "protocol/error.hpp"
#include "protocol/options.hpp"
#include "protocol/uri.hpp"
#include "server/requests/parameters.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Option;

void readDefaultType(const Field& field, Options& options) {
  const std::string type =
      readChoice(field, {"int32", "int64", "intinf", "word32", "word64", "real32", "real64"});
  (type.starts_with("int")    ? options.defaultInt
   : type.starts_with("word") ? options.defaultWord
                              : options.defaultReal) = type;
}

void readDisabledAnnotation(const Field& field, Options& options) {
  const std::string& text = field.string();
  const std::string_view name = std::string_view(text).substr(text.starts_with('!') ? 1 : 0);
  const auto forms = pipeline::annotationForms();
  if (std::ranges::find(forms, name, &pipeline::AnnotationForm::name) == forms.end()) {
    protocol::refuse("`" + field.name() + "` must name an annotation, but is `" +
                     std::string(name) + "`");
  }
  options.disabledAnnotations.push_back(text);
}

// Those of the Basis Library are checked here, where the message can name the user's own words.
void readConstant(const std::string& name, const Field& field, Options& options) {
  const std::string& value = options.constants[name] = field.string();
  if (name == "Exn.keepHistory") {
    options.keepHistory = readChoice(field, {"true", "false"}) == "true";
  } else if (name == "MLton.detectOverflow" || name == "MLton.safe" || name == "MLton.debug") {
    readChoice(field, {"true", "false"});
  } else if (name == "TextIO.bufSize" &&
             (value.empty() || value.size() > 9 || value[0] == '0' ||
              value.find_first_not_of("0123456789") != std::string::npos)) {
    field.mustBe("a number from 1 to 999999999");
  }
}

auto readInteger(const Field& field) -> int64_t {
  const std::string& text = field.string();
  const char* const end = text.data() + text.size();
  int64_t number = 0;
  if (const auto [stop, problem] = std::from_chars(text.data(), end, number);
      problem != std::errc() || stop != end) {
    field.mustBe("a whole number in decimal digits");
  }
  return number;
}

auto readLongName(const Field& field) -> std::string {
  const std::string& text = field.string();
  std::vector<syntax::Problem> problems;
  const std::vector<syntax::Lexeme> tokens = syntax::tokenize(text, {}, problems);
  const auto last = std::ranges::find_if(
      tokens, [](const syntax::Lexeme& it) { return it.token != syntax::Token::Qualifier; });
  if (!problems.empty() || last->token != syntax::Token::Identifier || tokens[0].span.begin != 0 ||
      last->span.end != text.size()) {
    field.mustBe("the name of a function, such as Main.main");
  }
  return text;
}

void readOption(Option option, const Field& field, Options& options) {
  switch (option) {
    case Option::Level:
      options.level = field.natural() == 0 ? 0 : 1;
      return;
    case Option::Disable:
      for (const Field& pass : field.elements()) {
        options.disabled.insert(readPassName(pass, pipeline::passNames()));
      }
      return;
    case Option::Fuel:
      options.fuel = field.natural();
      return;
    case Option::Verify:
      options.verify = field.boolean();
      return;
    case Option::CheckCaches:
      options.checkCaches = field.boolean();
      return;
    case Option::KeepHistory:
      options.keepHistory = field.boolean();
      return;
    case Option::DefaultTypes:
      for (const Field& type : field.elements()) {
        readDefaultType(type, options);
      }
      return;
    case Option::DefaultAnnotations:
      for (const Field& annotation : field.elements()) {
        options.defaultAnnotations.push_back(annotation.string());
      }
      return;
    case Option::DisabledAnnotations:
      for (const Field& name : field.elements()) {
        readDisabledAnnotation(name, options);
      }
      return;
    case Option::QuietAnnotations:
      options.quietAnnotations = field.boolean();
      return;
    case Option::PathVariables:
      for (const std::string& name : field.keys()) {
        const std::string value = field[name].string();
        options.pathVariables[name] = protocol::pathOf(value).value_or(value);
      }
      return;
    case Option::Constants:
      for (const std::string& name : field.keys()) {
        readConstant(name, field[name], options);
      }
      return;
    case Option::CmVariables:
      for (const std::string& name : field.keys()) {
        options.cmVariables[name] = readInteger(field[name]);
      }
      return;
    case Option::Main:
      options.main = readLongName(field);
      return;
    case Option::Profile:
      options.profile = protocol::pathOf(field.string()).value_or(field.string());
      return;
  }
}

}  // namespace

auto readPassName(const Field& field, const std::vector<std::string_view>& names) -> std::string {
  const auto renamed = pipeline::presentNameOf(field.string());
  return renamed ? std::string(*renamed) : readChoice(field, names);
}

auto readOptions(const Field& field, Options options) -> Options {
  std::vector<std::string_view> known;
  known.reserve(protocol::optionForms.size());
  for (const protocol::OptionForm& form : protocol::optionForms) {
    known.push_back(form.field);
  }
  for (const std::string& key : field.keys()) {
    if (std::ranges::find(known, key) == known.end()) {
      protocol::refuse("`" + field[key].name() + "` is no option; they are " + listOf(known));
    }
  }
  for (const protocol::OptionForm& form : protocol::optionForms) {
    if (const Field value = field[std::string(form.field)]) {
      readOption(form.option, value, options);
    }
  }
  return options;
}

}  // namespace smelt::server
