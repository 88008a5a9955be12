//! Sequences of C calls, with any arguments that the header allows a caller to get wrong.
#![no_main]

#[path = "../../tests/c_interface/call_sequence/mod.rs"]
mod call_sequence;

libfuzzer_sys::fuzz_target!(|input: &[u8]| call_sequence::play(input));
