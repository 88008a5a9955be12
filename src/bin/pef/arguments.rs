//! The commands and their flags. Each option of the library's table is a flag.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, value_parser};
use pef::{Format, OptionInfo, OptionKind};

use super::parts::PARTS;

const FLOWS: [&str; 4] = ["full", "global", "legalize", "incremental"];
const FLOW_HELP: &str = "What to run; legalize and incremental start from the given positions";
const OUTPUT_HELP: &str = "Write a .pl, .csv, .def, .lef, .guide, .tcl, .aux, .svg, .html or .json file, \
    packed if it ends in .gz; may be repeated";
const STATUS_HELP: &str =
    "Exit status: 0 for a legal floorplan, 1 for an illegal one or none, 2 for bad input or a failed write.";

pub fn command() -> Command {
    let place = Command::new("place")
        .about("Floorplan a design")
        .arg(design())
        .arg(file("placement", "Start from the positions in a .pl, .csv or .def file"))
        .arg(file("fix", "Keep the modules that a .pl, .csv or .def file gives a position where it says"))
        .arg(flag("flow", "FLOW", FLOW_HELP).value_parser(FLOWS).default_value("full"));
    let check =
        Command::new("check").about("Score a placement, and list the rules it breaks").arg(design()).arg(
            Arg::new("placement")
                .value_name("PLACEMENT")
                .value_parser(value_parser!(PathBuf))
                .help("A .pl, .csv or .def file; by default the design's own positions"),
        );
    let part = Arg::new("part").value_name("PART").value_parser(PARTS.map(|(name, _)| name));
    let locate = Command::new("where")
        .about("Print where the libraries, the Tcl package and the flows' hooks are")
        .arg(part.help("Print this path alone"));
    Command::new("pef")
        .version(pef::VERSION)
        .about("A fixed-outline floorplanner for chips")
        .after_help(STATUS_HELP)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([place, check].map(with_shared_flags))
        .subcommand(locate)
}

fn design() -> Arg {
    Arg::new("design").value_name("DESIGN").required(true).value_parser(value_parser!(PathBuf)).help(
        "A spreadsheet (.csv), Bookshelf (.aux, .blocks, .nodes), .hardblocks, .block, .def, or a \
         saved design (.json)",
    )
}

fn flag(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value_name).help(help)
}

fn file(name: &'static str, help: &'static str) -> Arg {
    flag(name, "FILE", help).value_parser(value_parser!(PathBuf))
}

fn switch(name: &'static str, short: char, help: &'static str) -> Arg {
    Arg::new(name).long(name).short(short).action(ArgAction::SetTrue).help(help)
}

fn with_shared_flags(command: Command) -> Command {
    let formats = PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()));
    command
        .args_override_self(true)
        .arg(
            file("lef", "A LEF file for a design from or to DEF, the technology first; may be repeated")
                .action(ArgAction::Append),
        )
        .arg(
            file("connections", "A spreadsheet with a list or a matrix of connections; may be repeated")
                .action(ArgAction::Append),
        )
        .arg(
            file("constraints", "A file of constraints, such as 'edge left: phy*'; may be repeated")
                .action(ArgAction::Append),
        )
        .arg(file("output", OUTPUT_HELP).short('o').action(ArgAction::Append))
        .arg(
            flag("format", "FORMAT", "The format of --output, whatever its name")
                .requires("output")
                .value_parser(formats),
        )
        .arg(
            flag(
                "candidate",
                "N",
                "Take this candidate of the run or of a saved design, from 0 for the best",
            )
            .value_parser(value_parser!(usize)),
        )
        .arg(file("regions", "Write the blocks as the regions of a flat flow, in DEF"))
        .arg(file("svg", "Draw the floorplan"))
        .arg(file("html", "Write a page that explains the floorplan and its run"))
        .arg(file(
            "baseline",
            "Have that page compare with the placement of a .pl, .csv, .def or saved design",
        ))
        .arg(file("report", "Write figures, options, statistics and violations as JSON"))
        .arg(switch("verbose", 'v', "Print every message, statistic and violation"))
        .arg(switch("quiet", 'q', "Print errors only").conflicts_with("verbose"))
        .next_help_heading("Floorplanner options")
        .args(pef::options().iter().map(option_flag))
        .arg(
            flag("set", "NAME=VALUE", "Set any of these by its name; may be repeated")
                .action(ArgAction::Append),
        )
}

fn option_flag(info: &OptionInfo) -> Arg {
    let flag = Arg::new(info.name)
        .long(info.name.replace('_', "-"))
        .allow_negative_numbers(true)
        .help(format!("{} [default: {}]", info.help, info.default));
    match info.kind {
        OptionKind::Bool => flag.value_name("true|false").num_args(0..=1).default_missing_value("true"),
        OptionKind::Integer { .. } => flag.value_name("N"),
        OptionKind::Choice(words) => flag.value_name(words.join("|")),
        OptionKind::Size => flag.value_name("WxH"),
        OptionKind::Names => flag.value_name("NAMES"),
        _ => flag.value_name("NUMBER"),
    }
}
