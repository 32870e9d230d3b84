//! Every project always has an admin with no end date.

use crate::support::*;

#[test]
fn nothing_takes_away_the_last_permanent_admin() {
    let app = TestApp::new();
    let [ada, tim] = app.users(["Ada", "Tim"]);
    let camp = ada.creates_project("Camp");
    let id = ada.profile_in(&camp);
    // None of these admins counts.
    let [invited, upcoming, blocked, managed] = app.users(["Invited", "Upcoming", "Blocked", "Managed"]);
    ada.adds_on_terms(&tim, &camp, ADMIN, app.window(0, 900));
    ada.invites(&invited, &camp, ADMIN, json!({}));
    ada.adds_on_terms(&upcoming, &camp, ADMIN, json!({"accessStart": app.after(days(1))}));
    ada.does_to("blockProfile", &ada.adds(&blocked, &camp, ADMIN));
    app.root.does("createSupportProfile", json!({"projectId": camp}));
    app.root.does(
        "createAccessProfile",
        json!({"name": "Admins", "role": ADMIN, "projectIds": [camp], "userIds": [managed.id]}),
    );

    let attempts = [
        (&tim, "updateProfile", json!({"id": id, "role": COORDINATOR})),
        (&tim, "updateProfile", json!({"id": id, "accessEnd": app.after(days(9000))})),
        (&tim, "updateProfile", json!({"id": id, "accessStart": app.after(tick())})),
        (&tim, "blockProfile", json!({"id": id})),
        (&tim, "archiveProfile", json!({"id": id})),
        (&tim, "deleteProfile", json!({"id": id})),
        (&ada, "deleteProfile", json!({"id": id})),
        (&app.root, "blockUser", json!({"id": ada.id})),
        (&app.root, "archiveUser", json!({"id": ada.id})),
        (&app.root, "deleteUser", json!({"id": ada.id})),
    ];
    for (who, mutation, input) in attempts {
        let refusal = who.is_refused(mutation, input, "LAST_ADMIN");
        assert_eq!(refusal.body["errors"][0]["extensions"]["projectIds"], json!([camp]));
    }
    app.advance(days(1));
    ada.does_to("deleteProfile", &id);
}

#[test]
fn of_two_admins_who_leave_at_once_on_two_servers_one_stays() {
    let app = TestApp::new();
    let (twin, [ada, bob]) = (app.twin(false), app.users(["Ada", "Bob"]));
    for _ in 0..10 {
        let camp = ada.creates_project("Camp");
        let leavers = [
            (ada.client.clone(), ada.profile_in(&camp)),
            (bob.at(&twin.anonymous), ada.adds(&bob, &camp, ADMIN)),
        ];
        let codes = at_once(leavers, |(who, id)| who.tries("deleteProfile", json!({"id": id})).code());
        assert_eq!(sorted(codes), ["LAST_ADMIN", "OK"]);
    }
}

#[test]
fn blocking_one_admins_user_while_the_other_leaves_keeps_one() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    for _ in 0..10 {
        let camp = ada.creates_project("Camp");
        ada.adds(&bob, &camp, ADMIN);
        let steps =
            [(&ada, "deleteProfile", ada.profile_in(&camp)), (&app.root, "blockUser", bob.id.clone())];
        let codes = at_once(steps, |(who, mutation, id)| who.tries(mutation, json!({"id": id})).code());
        assert_eq!(sorted(codes), ["LAST_ADMIN", "OK"]);
        app.root.tries("unblockUser", json!({"id": bob.id}));
        bob.does_to("deleteProject", &camp);
    }
}

#[test]
fn a_successor_takes_over_exactly_the_projects_that_would_be_orphaned() {
    for mutation in ["blockUser", "archiveUser", "deleteUser"] {
        let app = TestApp::new();
        let [ada, bob, heir] = app.users(["Ada", "Bob", "Heir"]);
        let [alone, also_alone, shared] = ["Alone", "Also", "Shared"].map(|name| ada.creates_project(name));
        ada.adds(&bob, &shared, ADMIN);
        ada.does_to("blockProfile", &ada.adds(&heir, &also_alone, ADMIN));

        let refusal = app.root.is_refused_on(mutation, &ada.id, "LAST_ADMIN");
        let named = refusal.body["errors"][0]["extensions"]["projectIds"].items().iter().map(Json::text);
        assert_eq!(sorted(named), sorted([alone.clone(), also_alone.clone()]));
        app.root.does(mutation, json!({"id": ada.id, "successorId": heir.id}));
        let reasons = [&alone, &also_alone, &shared].map(|project| heir.reason(project, "PROJECT DELETE"));
        assert_eq!(reasons, ["GRANTED", "GRANTED", "NO_PROFILE"]);
    }
}

#[test]
fn a_successor_must_be_another_real_and_active_user_of_the_organization() {
    let app = TestApp::new();
    let ([ada, blocked], stranger) = (app.users(["Ada", "Blocked"]), app.stranger());
    let camp = ada.creates_project("Camp");
    let invitation =
        ada.does("inviteUser", json!({"projectId": camp, "email": "new@acme.test", "role": ADMIN}));
    let placeholder = ada.read("Profile", &invitation.id(), "user { id }")["user"].id();
    app.root.does_to("blockUser", &blocked.id);

    let cases = [
        (&app.root.id, "FORBIDDEN"),
        (&ada.id, "BAD_USER_INPUT successorId"),
        (&placeholder, "BAD_USER_INPUT successorId"),
        (&stranger.id, "NOT_FOUND"),
        (&blocked.id, "INVALID_STATE"),
    ];
    for (successor, expected) in cases {
        app.root.is_refused("blockUser", json!({"id": ada.id, "successorId": successor}), expected);
    }
}
