//! Subscribers get what is new, or are told that they cannot.

use crate::support::*;

fn use_up_transactions(database: &Database, count: u32) {
    database.sql(&format!(
        "DO $$ BEGIN FOR n IN 1..{count} LOOP PERFORM pg_current_xact_id(); COMMIT; END LOOP; END $$"
    ));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_dump_in_another_cluster_sends_no_old_change() {
    let (old, new) = (Cluster::new(), Cluster::new());
    use_up_transactions(&old, 1000);
    let (secret, relay) = (old.init(), Relay::before(&old));
    let server = Process::serve_at(&relay.url, &old, &["--metrics", "--database-connection-age", "2"]);
    let root = server.client.with_secret(&secret);
    root.creates_project("Old");
    new.program(&["pg_dump", "--format=custom", "--file=dump", &old.url]);
    new.program(&["pg_restore", "--no-owner", "--dbname", &new.url, "dump"]);

    let mut from_before = Socket::subscribed(&root, None);
    relay.move_to(&new);
    assert_eq!(from_before.ending(), "UNAVAILABLE");
    eventually(|| root.fetch("/metrics").text.contains("tenure_subscriptions 0").then_some(()));
    let mut socket = Socket::subscribed(&root, None);
    use_up_transactions(&new, 2000);
    let profile = root.profile_in(&root.creates_project("New"));
    assert_eq!(socket.change()["profileId"], profile);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn subscriptions_end_when_the_feed_cannot_be_read() {
    let app = TestApp::live(&["--metrics", "--statement-timeout", "2"]);
    let mut socket = Socket::subscribed(&app.root, None);
    let _held = app.database.hold("LOCK TABLE profile_changes");
    assert_eq!(socket.ending(), "UNAVAILABLE");
}
