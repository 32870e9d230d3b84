//! `profileChanged`, over `graphql-transport-ws`.

use crate::support::*;

#[test]
fn changes_from_another_server_and_from_the_clock_arrive_in_order() {
    let app = TestApp::live(&["--metrics"]);
    let (twin, [ada, bob]) = (app.twin(false), app.users(["Ada", "Bob"]));
    let camp = ada.creates_project("Camp");
    let mut sockets = [Socket::subscribed(&ada, Some(&camp)), Socket::subscribed(&bob, None)];
    let mut expect = |kind: &str, id: &str, profile: Value| {
        for socket in &mut sockets {
            assert_eq!(
                socket.change(),
                json!({"kind": kind, "at": app.now(), "profileId": id, "profile": profile})
            );
        }
    };
    let (elsewhere, there) = (ada.at(&twin.anonymous), json!({"role": PARTICIPANT}));
    // Neither of these may be delivered.
    app.root.creates_project("Other");
    elsewhere.tries("deleteProfile", json!({"id": ada.profile_in(&camp)}));

    let id = elsewhere.invites(&bob, &camp, PARTICIPANT, app.window(1, 2));
    expect("CREATED", &id, there.clone());
    bob.does_to("acceptInvitation", &id);
    expect("UPDATED", &id, there.clone());
    for kind in ["STARTED", "EXPIRED"] {
        app.advance(days(1));
        expect(kind, &id, there.clone());
    }
    elsewhere.does_to("deleteProfile", &id);
    expect("DELETED", &id, NULL);
}

#[test]
fn an_import_tells_of_each_profile_whose_project_or_user_was_there_to_be_watched() {
    let app = TestApp::live(&["--metrics"]);
    let ada = app.user("Ada");
    let camp = ada.creates_project("Camp");
    let sockets = [Socket::subscribed(&ada, Some(&camp)), Socket::subscribed(&ada, None)];
    let rows = "email,project,role\nnew@acme.test,Camp,\nada@acme.test,Fair,\nnew@acme.test,Fair,admin";
    let before = app.database.count("profile_changes");
    app.database.run(&["import", "--organization", "acme", &app.database.file("roster.csv", rows)]).ok();
    for mut socket in sockets {
        assert_eq!(socket.change()["kind"], "CREATED");
    }
    assert_eq!(app.database.count("profile_changes") - before, 2);
}

#[test]
fn a_subscription_ends_with_an_error_when_its_right_or_its_secret_is_gone() {
    let app = TestApp::live(&["--metrics"]);
    let [ada, tim] = app.users(["Ada", "Tim"]);
    let camp = ada.creates_project("Camp");
    ada.adds_on_terms(&tim, &camp, ADMIN, app.window(0, 1));
    let token = |terms| ada.with_secret(&ada.does("createToken", terms)["secret"].text());
    let (revoked, expiring) =
        (token(json!({"name": "Revoked"})), token(json!({"name": "Brief", "expiresAt": app.after(days(1))})));
    let [mut of_tim, mut of_revoked, mut of_expiring] = [
        Socket::subscribed(&tim, Some(&camp)),
        Socket::subscribed(&revoked, Some(&camp)),
        Socket::subscribed(&expiring, None),
    ];

    revoked.does("logout", NULL);
    assert_eq!(of_revoked.ending(), "UNAUTHENTICATED");
    app.advance(days(1));
    assert_eq!([of_tim.ending(), of_expiring.ending()], ["FORBIDDEN", "UNAUTHENTICATED"]);
}

#[test]
fn only_those_who_may_read_profiles_may_subscribe_and_fields_keep_their_guards() {
    let app = TestApp::live(&["--metrics"]);
    let [ada, carl, eve] = app.users(["Ada", "Carl", "Eve"]);
    let camp = ada.creates_project("Camp");
    ada.adds(&carl, &camp, COORDINATOR);
    for (who, code) in [
        (&*carl, "FORBIDDEN"),
        (&*app.root, "FORBIDDEN"),
        (&*eve, "NOT_FOUND"),
        (&app.anonymous, "UNAUTHENTICATED"),
    ] {
        let mut socket = Socket::acknowledged(who);
        socket.start("1", "subscription { profileChanged(projectId: $) { kind } }", &[&camp]);
        assert_eq!(socket.ending(), code);
    }

    let mut socket = Socket::acknowledged(&eve);
    socket.start("1", "subscription { profileChanged { profile { role accessProfiles { name } } } }", &[]);
    eventually(|| eve.fetch("/metrics").text.contains("tenure_subscriptions 1").then_some(()));
    app.root.does("createAccessProfile", json!({"name": "Staff", "projectIds": [camp], "userIds": [eve.id]}));
    let delivered = socket.next()["payload"].clone();
    assert_eq!(
        delivered["data"]["profileChanged"]["profile"],
        json!({"role": PARTICIPANT, "accessProfiles": null})
    );
    assert_eq!(delivered["errors"].each("extensions/code"), ["FORBIDDEN"]);
}

#[test]
fn a_subscriber_who_falls_too_far_behind_is_told_so() {
    let app = TestApp::live(&["--metrics", "--max-backlog", "5"]);
    let camp = app.root.creates_project("Camp");
    let mut socket = Socket::subscribed(&app.root, Some(&camp));
    let rows: String = (0..300).map(|number| format!("person{number}@acme.test\n")).collect();
    app.root.uploads(json!({"projectId": camp}), format!("email\n{rows}")).value();

    let last =
        std::iter::repeat_with(|| socket.next()).take(299).find(|message| message["type"] != "next").unwrap();
    assert_eq!(last["payload"][0]["extensions"]["code"], "LIMIT_EXCEEDED");
}

#[test]
fn no_change_is_missed_while_the_servers_connections_are_cut() {
    let app = TestApp::live(&["--metrics"]);
    let camp = app.root.creates_project("Camp");
    let mut socket = Socket::subscribed(&app.root, Some(&camp));
    let file = app.database.file("roster.csv", "email,project\nnew@acme.test,Camp\n");
    if app.database.is_postgres() {
        app.database.sql("SELECT pg_terminate_backend(pid)::text FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()");
    }
    // The command line is another process on either engine.
    app.database.run(&["import", "--organization", "acme", &file]).ok();
    assert_eq!(socket.change()["kind"], "CREATED");
}

#[test]
fn the_protocols_rules_close_the_socket_with_their_codes() {
    let app = TestApp::with_flags(&["--max-subscriptions", "1"]);
    let own = "subscription { profileChanged { kind } }";
    assert_eq!(Socket::initialised(&app.anonymous.with_secret("wrong")).next()["closed"], 4403);
    let mut early = Socket::open(&app.root);
    early.start("1", own, &[]);
    assert_eq!(early.next()["closed"], 4401);
    for (message, code) in [(json!({"type": "connection_init"}), 4429), (json!({"type": "unknown"}), 4400)] {
        let mut socket = Socket::acknowledged(&app.root);
        socket.send(message);
        assert_eq!(socket.next()["closed"], code);
    }

    let mut socket = Socket::acknowledged(&app.root);
    socket.send(json!({"type": "ping"}));
    assert_eq!(socket.next()["type"], "pong");
    socket.start("1", "{ viewer { user { email } } }", &[]);
    assert_eq!(socket.next()["payload"]["data"]["viewer"]["user"]["email"], app.root.email);
    assert_eq!(socket.next(), json!({"type": "complete", "id": "1"}));
    socket.start("1", own, &[]);
    socket.start("2", own, &[]);
    assert_eq!(socket.ending(), "LIMIT_EXCEEDED");
    socket.send(json!({"type": "complete", "id": "1"}));
    socket.start("2", "subscription { nothing }", &[]);
    assert_eq!(socket.ending(), "GRAPHQL_VALIDATION_FAILED");
    socket.start("2", own, &[]);
    socket.start("2", own, &[]);
    assert_eq!(socket.next()["closed"], 4409);
}
