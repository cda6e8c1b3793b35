//! The `educt` command.

#![forbid(unsafe_code)]

// A campaign is mostly small allocations on every core at once.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    educt::cli::main()
}
