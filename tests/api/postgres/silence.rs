//! Open connections go silent while new ones work. The servers run at their default flags.

use std::{
    thread,
    time::{Duration, Instant},
};

use crate::support::*;

/// What the operations page promises.
const RECOVERY: Duration = Duration::from_secs(15);

#[test]
#[ignore = "needs PostgreSQL"]
fn requests_subscriptions_and_the_clock_go_on() {
    let database = Database::postgres();
    let (secret, relay) = (database.init(), Relay::before(&database));
    let server = Process::serve_at(&relay.url, &database, &["--metrics"]);
    let root = server.client.with_secret(&secret);
    let camp = at_once(0..8, |_| root.creates_project("Camp")).remove(0);
    let mut sockets = [(); 2].map(|()| Socket::subscribed(&root, Some(&camp)));
    let soon = database.sql("SELECT to_json(now() + interval '3 seconds') #>> '{}'").remove(0);
    root.does(
        "inviteUser",
        json!({"projectId": camp, "email": "a@acme.test", "role": ADMIN, "accessEnd": soon}),
    );
    assert_eq!(sockets.each_mut().map(|socket| socket.change()["kind"].text()), ["CREATED"; 2]);

    relay.go_silent();
    let (began, silenced) = (Instant::now(), database.sql("SELECT now()::text").remove(0));
    at_once(0..12, |number| match number % 2 {
        0 => assert_eq!(root.reason(&camp, "PROJECT READ"), "GRANTED"),
        _ => drop(root.creates_project("After")),
    });
    assert!(began.elapsed() < RECOVERY, "{}", server.log());
    assert_eq!(sockets.each_mut().map(|socket| socket.change()["kind"].text()), ["EXPIRED"; 2]);
    assert_eq!(database.count("projects WHERE name = 'After'"), 6);
    assert!(server.log().contains("went silent"), "{}", server.log());
    eventually(|| (database.backends(&format!("backend_start < '{silenced}'")) == 0).then_some(()));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_write_that_is_cut_off_fails_whole_and_lets_go_of_its_locks() {
    let database = Database::postgres();
    let (secret, relay) = (database.init(), Relay::before(&database));
    let server = Process::serve_at(&relay.url, &database, &[]);
    let root = server.client.with_secret(&secret);
    let camp = root.creates_project("Camp");
    let rename = |name: &str| root.tries("updateProject", json!({"id": camp, "name": name})).code();

    let began = database.unchanged_by(|| {
        let held = database.hold("SELECT FROM projects FOR UPDATE");
        thread::scope(|scope| {
            let write = scope.spawn(|| rename("Lost"));
            database.until_waiting(1);
            relay.go_silent();
            let began = Instant::now();
            drop(held);
            assert_eq!(write.join().unwrap(), "UNAVAILABLE");
            began
        })
    });
    assert_eq!(rename("Kept"), "OK");
    assert!(began.elapsed() < RECOVERY, "{}", server.log());
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_statement_that_is_only_slow_is_left_to_finish() {
    let database = Database::postgres();
    let secret = database.init();
    let server = Process::serve(&database, &[]);
    let held = database.hold("LOCK TABLE access_profiles");
    thread::scope(|scope| {
        let read =
            scope.spawn(|| server.client.with_secret(&secret).ask("accessProfiles { totalCount }", &[]));
        eventually(|| {
            (database.backends("wait_event_type = 'Lock' AND query_start < now() - interval '7 s'") == 1)
                .then_some(())
        });
        drop(held);
        assert_eq!(read.join().unwrap().code(), "OK");
    });
    assert!(!server.log().contains("WARN"), "{}", server.log());
}
