#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tenure::testing::fuzz::roster(bytes));
