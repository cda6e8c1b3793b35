//! The `educt` command, built inside this package so that its tests can find it.

fn main() -> std::process::ExitCode {
    educt::cli::main()
}
