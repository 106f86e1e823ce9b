fn main() -> std::process::ExitCode {
    elbowroom::private::run_command_line()
}
