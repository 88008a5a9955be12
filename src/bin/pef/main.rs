//! The `pef` command.

fn main() {}
