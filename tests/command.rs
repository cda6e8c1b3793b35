//! The `educt` command, built inside this package so that its tests can find it.

// The benchmarks time this binary, so it allocates as the real one does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    educt::cli::main()
}
