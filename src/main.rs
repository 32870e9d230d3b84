fn main() -> std::process::ExitCode {
    tenure::run()
}
