//! The `pef` program.

mod arguments;
mod candidates;
mod command;
mod parts;
mod summary;
mod terminal;

fn main() -> std::process::ExitCode {
    command::main(std::env::args_os()).into()
}
