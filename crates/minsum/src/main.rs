//! The `minsum` command.

fn main() -> std::process::ExitCode {
    minsum::run(std::env::args_os()).into()
}
