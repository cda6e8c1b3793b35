#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| educt_fuzz::parse(text, educt::Language::Cid));
