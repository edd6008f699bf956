#include "common/program.hpp"

#include <csignal>
#include <cstdio>
#include <gputsp/solve.hpp>
#include <variant>

#include "io/text/files.hpp"
#include "io/text/source.hpp"

namespace gputsp::app {
namespace {

using detail::text;

constexpr int kFailure = 1;
constexpr int kBadInput = 2;
constexpr int kNoSolution = 3;

void describe(CLI::App& parser, const Command& command) {
    parser.allow_extras();
    parser.footer(command.examples.empty() ? "" : "Examples:\n" + command.examples);
    command.add_flags(parser);
}

/// CLI11 could refuse them itself, but would not say what was probably meant.
void refuse_extras(const CLI::App& parser) {
    std::vector<std::string> known;
    for (const CLI::Option* option : parser.get_options()) {
        for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    std::vector<std::string> extras = parser.remaining();
    std::erase(extras, "--");
    for (const std::string& extra : extras) {
        if (!extra.starts_with('-')) continue;
        const std::string name = extra.substr(0, extra.find('='));
        throw InvalidInput(text("unknown option ", name, io::suggestion(name, known)));
    }
    if (!extras.empty()) throw InvalidInput(text("unexpected argument ", io::excerpt(extras[0])));
}

/// The command to run, or else the text that was asked for.
std::variant<const Command*, std::string> parse(const Command& program,
                                                const std::vector<Command>& commands, int argc,
                                                char** argv) {
    const std::vector<std::string_view> words(argv + std::min(argc, 1), argv + argc);
    const std::string version_line = text(program.name, ' ', version());
    if (words.size() == 1 && words[0] == "--version") return version_line + '\n';
    CLI::App parser(program.summary, program.name);
    parser.get_formatter()->column_width(28);
    parser.set_version_flag("--version", version_line);
    parser.require_subcommand(0, 1);
    describe(parser, program);
    std::vector<std::string> names;
    for (const Command& command : commands) {
        CLI::App& own = *parser.add_subcommand(names.emplace_back(command.name), command.summary);
        // Describing all takes as long as a small solve.
        if (std::ranges::count(words, command.name) > 0) describe(own, command);
    }
    try {
        parser.parse(argc, argv);
    } catch (const CLI::Success& request) {
        std::ostringstream answer;
        parser.exit(request, answer);
        return answer.str();
    } catch (const CLI::ParseError& error) {
        throw InvalidInput(text(error.what(), "; see --help"));
    }
    if (!commands.empty() && parser.get_subcommands().empty()) {
        if (argc == 1) throw InvalidInput("name a command\n\n" + parser.help());
        names.insert(names.end(), {"--help", "--version"});
        const std::string hint = io::suggestion(argv[1], names);
        throw InvalidInput(text("unknown command ", io::excerpt(argv[1]),
                                hint.empty() ? "; see " + program.name + " --help" : hint));
    }
    refuse_extras(parser);
    for (const Command& command : commands) {
        if (!parser.got_subcommand(command.name)) continue;
        refuse_extras(*parser.get_subcommand(command.name));
        return &command;
    }
    return &program;
}

}  // namespace

int run_program(const Command& program, const std::vector<Command>& commands, int argc, char** argv,
                const Ensemble& ensemble) {
    // A closed pipe or a file past its size limit must be an error that is reported.
    for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
    const auto fail = [&](int status, std::string_view message) {
        if (ensemble.is_speaker)
            std::fprintf(stderr, "%s: %s\n", program.name.c_str(), io::printable(message).c_str());
        return status;
    };
    try {
        std::variant<const Command*, std::string> wish;
        ensemble.together([&] { wish = parse(program, commands, argc, argv); });
        if (const auto* const command = std::get_if<const Command*>(&wish))
            return (*command)->run();
        if (ensemble.is_speaker) io::write_standard_output(std::get<std::string>(wish));
        return 0;
    } catch (const InvalidInput& error) {
        return fail(kBadInput, error.message(1));  // People and files count from 1.
    } catch (const NoSolution& failure) {
        return fail(kNoSolution, failure.message(1));
    } catch (const std::bad_alloc&) {
        return fail(kFailure, "out of memory");
    } catch (const std::exception& error) {
        return fail(kFailure, error.what());
    }
}

}  // namespace gputsp::app
