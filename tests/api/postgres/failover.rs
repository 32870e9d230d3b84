//! The address moves to another server.

use crate::support::*;

const VIEWER: &str = "viewer { user { id } }";

/// Leaves connections in both pools.
fn warm_up(root: &Client) {
    at_once(0..8, |_| {
        root.get("project(id: $) { profiles { totalCount } }", &[&root.creates_project("Camp")])
    });
}

fn promote(standby: &Cluster, primary: &Cluster) {
    let written = primary.sql("SELECT pg_current_wal_flush_lsn()::text").remove(0);
    let has_caught_up = format!("SELECT (pg_last_wal_replay_lsn() >= '{written}')::text");
    eventually(|| (standby.sql(&has_caught_up) == ["true"]).then_some(()));
    assert_eq!(standby.sql("SELECT pg_promote()::text"), ["true"]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn not_even_the_first_decision_comes_from_an_old_primary_and_both_pools_move() {
    let old = Cluster::new();
    let (secret, relay) = (old.init(), Relay::before(&old));
    let leaked = old.run(&["token", "acme", "root@acme.test"]).ok();
    // Without upkeep, nothing but the request itself can find out.
    let flags = ["--listen", "127.0.0.1:0", "--database-url", &relay.url];
    let start = || wait(tenure::testing::Server::start(&flags, Default::default, false)).unwrap();
    let servers = [start(), start(), start()];
    let [refusing, admitting, writing] =
        servers.each_ref().map(|server| Client::new(&server.address.to_string()));
    for server in [&refusing, &admitting, &writing] {
        warm_up(&server.with_secret(&secret));
    }

    let new = Cluster::standby_of(&old);
    promote(&new, &old);
    old.set("default_transaction_read_only", "on");
    relay.move_to(&new);
    Process::serve(&new, &[]).client.with_secret(&leaked).does("logout", NULL);
    let fresh = new.run(&["token", "acme", "root@acme.test"]).ok();

    assert_eq!(refusing.with_secret(&leaked).ask(VIEWER, &[]).code(), "UNAUTHENTICATED");
    assert_eq!(admitting.with_secret(&fresh).ask(VIEWER, &[]).code(), "OK");
    old.unchanged_by(|| writing.with_secret(&secret).creates_project("After"));
    assert_eq!(new.count("projects WHERE name = 'After'"), 1);
    eventually(|| (old.backends("true") == 0).then_some(()));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_standby_is_refused_by_name_until_it_is_promoted() {
    let primary = Cluster::new();
    let (secret, relay) = (primary.init(), Relay::before(&primary));
    let server = Process::serve_at(&relay.url, &primary, &[]);
    let root = server.client.with_secret(&secret);
    warm_up(&root);
    let standby = Cluster::standby_of(&primary);
    for command in
        [&["serve", "--listen", "127.0.0.1:0"][..], &["doctor"], &["token", "acme", "root@acme.test"]]
    {
        assert!(standby.run(command).err.contains("standby"), "{command:?}");
    }
    assert_eq!(standby.run(&["export", "--organization", "acme"]).ok().lines().count(), 9);

    relay.move_to(&standby);
    primary.stop("fast");
    let (ready, refusal) = (root.fetch("/readyz"), root.ask(VIEWER, &[]));
    assert!(ready.status == 503 && ready.text.contains("standby"), "{ready:?}");
    assert!(refusal.status == 503 && refusal.message().contains("standby"), "{refusal:?}");
    standby.sql("SELECT pg_promote()::text");
    assert_eq!(root.fetch("/readyz").status, 200);
    root.creates_project("After");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn no_connection_outlives_the_greatest_age_even_when_nothing_fails() {
    let (old, new) = (Database::postgres(), Cluster::new());
    let (secret, relay) = (old.init(), Relay::before(&old));
    let name = old.url.rsplit('/').next().unwrap();
    new.sql(&format!("CREATE DATABASE {name}"));
    let moved = Database::at(&format!("{}/{name}", new.url.rsplit_once('/').unwrap().0));
    moved.init();
    let server = Process::serve_at(&relay.url, &old, &["--database-connection-age", "2"]);
    let root = server.client.with_secret(&secret);
    warm_up(&root);

    let now = old.sql("SELECT now()::text").remove(0);
    eventually(|| (old.backends(&format!("backend_start < '{now}'")) == 0).then_some(()));
    root.creates_project("Still served");
    relay.move_to(&moved);
    eventually(|| (old.backends("true") == 0).then_some(()));
    assert_eq!(root.ask(VIEWER, &[]).code(), "UNAUTHENTICATED");
}
