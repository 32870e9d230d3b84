//! A PostgreSQL of one test's own, which it may crash, copy or configure.

use std::{net::TcpListener, ops::Deref, os::unix::fs::PermissionsExt, process::Command};

use super::{Database, Output};

pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

pub struct Cluster {
    database: Database,
    port: u16,
}

impl Deref for Cluster {
    type Target = Database;

    fn deref(&self) -> &Database {
        &self.database
    }
}

impl Cluster {
    fn unstarted() -> Self {
        let port = free_port();
        let database = Database::at(&format!("postgres://postgres@127.0.0.1:{port}/postgres"));
        std::fs::set_permissions(database.folder.path(), PermissionsExt::from_mode(0o755)).unwrap();
        Self { database, port }
    }

    pub fn new() -> Self {
        let cluster = Self::unstarted();
        cluster.start();
        cluster
    }

    pub fn standby_of(primary: &Self) -> Self {
        let standby = Self::unstarted();
        standby.program(&[
            "pg_basebackup",
            "-D",
            "data",
            "-R",
            "--no-sync",
            "-c",
            "fast",
            "-d",
            &primary.url,
        ]);
        standby.start();
        standby
    }

    fn control(&self, command: &str, arguments: &[&str]) -> Output {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/postgres.sh");
        Output::of(Command::new(script).arg(command).arg(self.path("postgres")).args(arguments))
    }

    pub fn program(&self, arguments: &[&str]) {
        self.control("run", arguments).ok();
    }

    pub fn start(&self) {
        self.control("start", &[&self.port.to_string()]).ok();
    }

    pub fn stop(&self, mode: &str) {
        self.control("stop", &[mode]).ok();
    }

    /// Returns once the sessions that are open have been told.
    pub fn set(&self, setting: &str, value: &str) {
        self.sql(&format!("ALTER SYSTEM SET {setting} = '{value}'"));
        self.sql("SELECT pg_reload_conf()::text");
        super::eventually(|| (self.sql(&format!("SHOW {setting}")) == [value]).then_some(()));
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.control("stop", &["immediate"]);
    }
}
