#![no_main]

use educt::{CidProgram, DeProgram, FlProgram, IlProgram, IswumProgram, NvilProgram, Program};

fn generate(bytes: &[u8]) -> arbitrary::Result<Program> {
    let mut bytes = arbitrary::Unstructured::new(bytes);
    Ok(match bytes.int_in_range(0..=5)? {
        0 => bytes.arbitrary::<FlProgram>()?.0,
        1 => bytes.arbitrary::<IlProgram>()?.0,
        2 => bytes.arbitrary::<NvilProgram>()?.0,
        3 => bytes.arbitrary::<IswumProgram>()?.0,
        4 => bytes.arbitrary::<DeProgram>()?.0,
        _ => bytes.arbitrary::<CidProgram>()?.0,
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| generate(bytes).iter().for_each(educt_fuzz::cross_check));
