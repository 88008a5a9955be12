//! Reading and writing files, through the Rust interface.

mod as_people_save_them;
mod bad_input;
mod bookshelf_designs;
mod damaged_at_random;
mod outputs;
#[allow(dead_code, reason = "only the example's generator is used")]
#[path = "../../examples/replicate.rs"]
mod replicate;
mod round_trip;
mod samples;
mod saved_designs;
mod spreadsheets;
