//! The real binary.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    path::PathBuf,
    process::{Child, ChildStdout, Command, ExitStatus, Stdio},
};

use super::{Client, Database, Reply};

const BINARY: &str = env!("CARGO_BIN_EXE_tenure");

#[derive(Debug)]
pub struct Output {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Output {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self.out.trim_end_matches('\n').to_owned()
    }

    /// The one line that a failed command leaves.
    #[track_caller]
    pub fn complaint(self) -> String {
        assert!(self.code != Some(0) && self.out.is_empty() && self.err.lines().count() == 1, "{self:#?}");
        self.err
    }

    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

/// The binary, with none of the developer's own settings.
pub fn tenure(arguments: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments).env_clear();
    command
}

/// `prelude` is shell code, for limits such as `ulimit`.
pub fn tenure_after(prelude: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("{prelude} && exec \"$@\""), "sh", BINARY]).args(arguments).env_clear();
    command
}

impl Database {
    pub fn run(&self, arguments: &[&str]) -> Output {
        Output::of(tenure(arguments).args(["--database-url", &self.url]))
    }

    /// Creates the organization `acme`, and returns its SUPER_ADMIN's secret.
    pub fn init(&self) -> String {
        self.run(&["init", "--organization", "acme", "--email", "root@acme.test"]).ok()
    }
}

/// `tenure serve` on loopback. It is killed when it is dropped.
pub struct Process {
    pub client: Client,
    child: Child,
    out: BufReader<ChildStdout>,
    log: PathBuf,
}

impl Process {
    pub fn serve(database: &Database, flags: &[&str]) -> Self {
        Self::serve_at(&database.url, database, flags)
    }

    /// By another way to the same database.
    pub fn serve_at(url: &str, database: &Database, flags: &[&str]) -> Self {
        Self::serve_after("true", database, &[&["--database-url", url], flags].concat())
    }

    pub fn serve_after(prelude: &str, database: &Database, flags: &[&str]) -> Self {
        let log = database.path(&format!("{:x}.log", fastrand::u64(..)));
        let mut command = tenure_after(prelude, &["serve", "--listen", "127.0.0.1:0"]);
        command.args(flags).stdout(Stdio::piped()).stderr(File::create(&log).unwrap());
        let mut child = command.spawn().unwrap();
        let mut process =
            Self { client: Client::new(""), out: BufReader::new(child.stdout.take().unwrap()), child, log };
        let line = process.line();
        let address = line.strip_prefix("Tenure is listening on http://");
        process.client =
            Client::new(address.unwrap_or_else(|| panic!("it did not start: {}", process.log())));
        process
    }

    /// The next line of its standard output.
    pub fn line(&mut self) -> String {
        let mut line = String::new();
        self.out.read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }

    /// Once it has this request's own line, which may follow the reply.
    pub fn log_through(&self, reply: &Reply) -> String {
        let is_its = |line: &str| line.contains("answered") && line.contains(reply.header("x-request-id"));
        super::eventually(|| Some(self.log()).filter(|log| log.ends_with('\n') && log.lines().any(is_its)))
    }

    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("/bin/sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub fn exit_status(&mut self) -> ExitStatus {
        super::eventually(|| self.child.try_wait().unwrap())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
