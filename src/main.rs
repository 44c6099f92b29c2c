//! The `rowscan` command.

fn main() -> std::process::ExitCode {
    rowscan::cli::main()
}
