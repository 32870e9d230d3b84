//! Writes that refer to a row outside their lock, stopped at the worst moment.

use std::thread;

use crate::support::*;

/// Starts `first`, which stops at what `obstacle` holds, then `second`, which waits for it, and lets both go.
fn race(
    app: &TestApp,
    obstacle: &str,
    first: impl FnOnce() -> Reply + Send,
    second: impl FnOnce() -> Reply + Send,
) -> [String; 2] {
    thread::scope(|scope| {
        let held = app.database.hold(obstacle);
        let first = scope.spawn(first);
        app.database.until_waiting(1);
        let second = scope.spawn(second);
        app.database.until_waiting(2);
        drop(held);
        [first, second].map(|write| write.join().unwrap().verdict())
    })
}

#[test]
#[ignore = "needs PostgreSQL"]
fn pinning_a_secret_to_a_profile_that_is_being_deleted_is_not_found() {
    let app = TestApp::new();
    let (bob, camp) = (app.user("Bob"), app.root.creates_project("Camp"));
    for (mutation, field, input) in
        [("createToken", "profileId", json!({"name": "Pinned"})), ("selectProfile", "id", json!({}))]
    {
        let (profile, tokens) =
            (app.root.adds(&bob, &camp, PARTICIPANT), app.database.sql("SELECT id::text FROM tokens"));
        let verdicts = race(
            &app,
            "SELECT FROM memberships FOR UPDATE",
            || app.root.tries("deleteProfile", json!({"id": profile})),
            || bob.tries(mutation, input.with(json!({field: profile}))),
        );
        assert_eq!(verdicts, ["OK".to_owned(), format!("NOT_FOUND {field}")]);
        assert_eq!(app.database.sql("SELECT id::text FROM tokens"), tokens);
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn retiring_a_former_super_admin_brings_back_no_profile_in_another_organization() {
    let app = TestApp::new();
    let (stranger, admin) = (app.stranger(), app.organization_admin("Olga"));
    let theirs = stranger.creates_project("Theirs");
    for mutation in ["blockUser", "archiveUser", "deleteUser"] {
        let former = app.user_with(mutation, json!({"role": "SUPER_ADMIN"}));
        let visit = former.does("createSupportProfile", json!({"projectId": theirs})).id();
        app.root.does("updateUser", json!({"id": former.id, "role": "USER"}));
        let verdicts = race(
            &app,
            "LOCK TABLE profile_changes IN SHARE MODE",
            || stranger.tries("deleteProfile", json!({"id": visit})),
            || admin.tries(mutation, json!({"id": former.id})),
        );
        assert_eq!(verdicts, ["OK", "OK"]);
        let events = stranger.get("auditEvents(filter: {subjectId: $}) { nodes { action } }", &[&visit]);
        assert_eq!(sorted(events.each("action")), ["createSupportProfile", "deleteProfile", "profileEnded"]);
        assert!(!stranger.sees(&visit));
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn two_projects_cannot_take_one_external_id_at_once() {
    let app = TestApp::new();
    let (bob, projects) = (app.user("Bob"), ["Camp", "Fair"].map(|name| app.root.creates_project(name)));
    let invite = |project: &str| {
        app.root.tries(
            "inviteUser",
            json!({"projectId": project, "userId": bob.id, "role": ADMIN, "externalId": "E-1"}),
        )
    };
    let verdicts = race(
        &app,
        "LOCK TABLE profile_changes IN SHARE MODE",
        || invite(&projects[0]),
        || invite(&projects[1]),
    );
    assert_eq!(verdicts, ["OK", "CONFLICT externalId"]);
}
