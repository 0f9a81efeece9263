// Writes the manual page and the bash completion.
//     describe_overfly MANUAL COMPLETION
#include "cli/commands.h"

#include <cstdio>

namespace overfly {
namespace {

std::string roff(const std::string& text) {
    return "\\&" + replace_all(replace_all(text, "\\", "\\e"), "-", "\\-");
}

std::string title_of(const Command& command) { return command.name.empty() ? "the window" : command.name; }

std::string entries_of(const OptionGroup& group) {
    std::string text;
    for (const Option& option : group.options) {
        const std::string value = option.name.starts_with('-') ? option.value_name : "";
        text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(replace_all(option.name, ",", ", ")),
                            roff(value), roff(option.help));
    }
    return text;
}

/// A group of options that several commands share is listed once.
std::string manual(const std::vector<Command>& commands) {
    std::string page =
        ".TH OVERFLY 1 \"\" \"overfly " OVERFLY_VERSION
        "\"\n"
        ".SH NAME\noverfly \\- plan, rehearse and record a flight over real terrain\n"
        ".SH SYNOPSIS\n\\fBoverfly\\fR [\\fICOMMAND\\fR] [\\fIPROJECT\\fR] [\\fIOPTION\\fR]...\n"
        ".SH DESCRIPTION\nEvery command takes a project, the demo, or terrain and a route; options override "
        "the project.\n"
        "Results go to standard output, and warnings and progress to standard error.\n.SH COMMANDS\n";
    std::vector<std::pair<const OptionGroup*, std::vector<std::string>>> groups;
    for (const Command& command : commands) {
        page += fmt::format(".TP\n.B {}\n{}.\n.br\n.I \"{}\"\n", trim("overfly " + command.name),
                            roff(command.summary), replace_all(roff(command.example), "\"", "\\(dq"));
        for (const OptionGroup& group : command.groups) {
            auto same = std::ranges::find(groups, entries_of(group),
                                          [](const auto& listed) { return entries_of(*listed.first); });
            if (same == groups.end()) same = groups.insert(same, {&group, {}});
            same->second.push_back(title_of(command));
        }
    }
    page += ".SH OPTIONS\n";
    for (const auto& [group, takers] : groups) {
        page += fmt::format(".SS \"{} ({})\"\n{}", group->title,
                            takers.size() == commands.size() ? "every command" : join(takers, ", "),
                            entries_of(*group));
    }
    return page +
           ".SH \"EXIT STATUS\"\n.TP\n0\nDone; for check, clear.\n"
           ".TP\n1\ncheck found a violation or unknown ground, or fix could not fix it.\n"
           ".TP\n2\nBad usage or bad input.\n.TP\n3\nThe machine failed: no OpenGL, no ffmpeg, a full disk, "
           "an unreachable server.\n"
           ".TP\n130\nInterrupted.\n"
           ".SH \"SEE ALSO\"\nThe full manual is in share/doc/overfly/docs, and a sample DEM and route are "
           "in share/overfly/assets.\n";
}

std::string completion_case(const Command& command) {
    std::vector<std::string> names{"--help"};
    std::string choices;
    for (const OptionGroup& group : command.groups) {
        for (const Option& option : group.options) {
            if (!option.name.starts_with('-')) continue;
            names.push_back(replace_all(option.name, ",", " "));
            if (option.value_name.find('|') == std::string::npos ||
                option.value_name != lower_case(option.value_name))
                continue;
            choices += fmt::format("        [[ $previous == {} ]] && choices='{}'\n", option.name,
                                   replace_all(option.value_name, "|", " "));
        }
    }
    return fmt::format("    {})\n        options='{}'\n{}        ;;\n",
                       command.name.empty() ? "*" : command.name, join(names, " "), choices);
}

std::string completion(const std::vector<Command>& commands) {
    std::string cases, names;
    for (auto command = commands.rbegin(); command != commands.rend(); ++command) {
        cases += completion_case(*command);
        names += ' ' + command->name;
    }
    return fmt::format(R"sh(# shellcheck shell=bash
_overfly() {{
    local current=$2 previous=$3 options choices=''
    case ${{COMP_WORDS[1]}} in
{}    esac
    ((COMP_CWORD == 1)) && choices='{}'
    [[ $current == -* ]] && choices=$options
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}}
complete -o default -F _overfly overfly
)sh",
                       cases, trim(names));
}

} // namespace
} // namespace overfly

int main(int argc, char** argv) try {
    using namespace overfly;
    if (argc != 3) return 2;
    Input input;
    const std::vector<Command> commands = all_commands(input);
    write_file(argv[1], manual(commands));
    write_file(argv[2], completion(commands));
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
