//! A stock PgBouncer.

use std::{
    net::TcpStream,
    os::unix::fs::MetadataExt,
    process::{Child, Command, Stdio},
};

use reqwest::Url;

use crate::support::*;

struct PgBouncer {
    /// The database, as seen through it.
    database: Database,
    child: Child,
}

impl PgBouncer {
    fn before(cluster: &Cluster, settings: &str) -> Self {
        let (port, target) = (free_port(), Url::parse(&cluster.url).unwrap().port().unwrap());
        let users = cluster.file("users.txt", r#""postgres" """#);
        let is_root = cluster.folder.path().metadata().unwrap().uid() == 0;
        let configuration = format!(
            "[databases]\n* = host=127.0.0.1 port={target}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\n\
             unix_socket_dir =\nauth_type = trust\nauth_file = {users}\n{settings}\n{}",
            if is_root { "user = postgres" } else { "" }
        );
        let mut command = Command::new("pgbouncer");
        command.env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()));
        let child =
            command.arg(cluster.file("pgbouncer.ini", configuration)).stderr(Stdio::null()).spawn().unwrap();
        let pooler =
            Self { database: Database::at(&format!("postgres://postgres@127.0.0.1:{port}/postgres")), child };
        eventually(|| TcpStream::connect(("127.0.0.1", port)).ok());
        pooler
    }
}

impl Drop for PgBouncer {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
#[ignore = "needs PgBouncer"]
fn session_mode_works() {
    let cluster = Cluster::new();
    let pooler = PgBouncer::before(&cluster, "pool_mode = session");
    let secret = pooler.database.init();
    let server = Process::serve(&pooler.database, &["--metrics"]);
    let root = server.client.with_secret(&secret);
    let mut socket = Socket::subscribed(&root, None);
    at_once(0..16, |_| assert_eq!(root.reason(&root.creates_project("Camp"), "PROJECT READ"), "GRANTED"));
    assert_eq!(socket.change()["kind"], "CREATED");
    drop(server);
    pooler.database.run(&["doctor"]).ok();
}

#[test]
#[ignore = "needs PgBouncer"]
fn transaction_mode_is_named_as_the_cause() {
    let cluster = Cluster::new();
    cluster.init();
    for settings in
        ["pool_mode = transaction", "pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 5"]
    {
        let pooler = PgBouncer::before(&cluster, settings);
        for command in [&["serve", "--listen", "127.0.0.1:0"][..], &["doctor"]] {
            assert!(pooler.database.run(command).complaint().contains("pooler in transaction mode"));
        }
    }
}
