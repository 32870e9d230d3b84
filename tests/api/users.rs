//! Organizations, users and global roles.

use crate::support::*;

#[test]
fn only_a_super_admin_creates_organizations_and_only_its_admins_edit_one() {
    let app = TestApp::new();
    let (olivia, uma, stranger) = (app.organization_admin("Olivia"), app.user("Uma"), app.stranger());
    let acme = uma.get("organization { id }", &[]).id();

    olivia.is_refused("createOrganization", json!({"slug": "third", "name": "Third"}), "FORBIDDEN");
    app.root.is_refused("createOrganization", json!({"slug": "other", "name": "Again"}), "CONFLICT");
    app.root.is_refused(
        "createOrganization",
        json!({"slug": "no spaces", "name": "X"}),
        "BAD_USER_INPUT slug",
    );
    uma.is_refused("updateOrganization", json!({"id": acme, "name": "Mine"}), "FORBIDDEN");
    stranger.is_refused("updateOrganization", json!({"id": acme, "name": "Mine"}), "NOT_FOUND");
    olivia.is_refused(
        "updateOrganization",
        json!({"id": acme, "timeZone": "Mars/Base"}),
        "BAD_USER_INPUT timeZone",
    );

    olivia.does("updateOrganization", json!({"id": acme, "name": "Acme Ltd", "timeZone": "Asia/Tokyo"}));
    assert_eq!(
        uma.get("organization { name timeZone }", &[]),
        json!({"name": "Acme Ltd", "timeZone": "Asia/Tokyo"})
    );
    assert_eq!(app.root.get("organizations { nodes { slug } }", &[]).each("slug"), ["other", "acme"]);
    assert_eq!(olivia.get("organizations { nodes { slug } }", &[]).each("slug"), ["acme"]);
}

#[test]
fn an_email_is_unique_in_its_organization_whatever_its_case_or_spaces() {
    let app = TestApp::new();
    let ([ada, bob], stranger) = (app.users(["Ada", "Bob"]), app.stranger());

    app.root.is_refused("createUser", json!({"email": "  ADA@Acme.test "}), "CONFLICT");
    app.root.is_refused("updateUser", json!({"id": bob.id, "email": "Ada@acme.test"}), "CONFLICT");
    app.root.is_refused("createUser", json!({"email": "no-at-sign"}), "BAD_USER_INPUT email");
    assert_ne!(stranger.does("createUser", json!({"email": ada.email})).id(), ada.id);
}

#[test]
fn a_user_changes_their_own_names_and_nothing_else() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    ada.adds(&bob, &ada.creates_project("Camp"), PARTICIPANT);

    let renamed = ada.does("updateUser", json!({"id": ada.id, "firstName": null, "lastName": " King "}));
    assert_eq!((&renamed["firstName"], &renamed["lastName"]), (&NULL, &json!("King")));
    ada.is_refused("updateUser", json!({"id": ada.id, "email": "new@acme.test"}), "FORBIDDEN");
    ada.is_refused("updateUser", json!({"id": ada.id, "role": "ORGANIZATION_ADMIN"}), "FORBIDDEN");
    ada.is_refused("updateUser", json!({"id": bob.id, "firstName": "Rob"}), "FORBIDDEN");
    ada.is_refused("createUser", json!({"email": "new@acme.test"}), "FORBIDDEN");
}

#[test]
fn an_organization_admin_cannot_touch_or_make_a_super_admin() {
    let app = TestApp::new();
    let (olivia, ada) = (app.organization_admin("Olivia"), app.user("Ada"));

    for mutation in ["blockUser", "archiveUser", "deleteUser", "createPasswordCode"] {
        olivia.is_refused_on(mutation, &app.root.id, "FORBIDDEN");
    }
    olivia.is_refused("updateUser", json!({"id": app.root.id, "firstName": "X"}), "FORBIDDEN");
    olivia.is_refused("updateUser", json!({"id": ada.id, "role": "SUPER_ADMIN"}), "FORBIDDEN");
    olivia.is_refused("createUser", json!({"email": "new@acme.test", "role": "SUPER_ADMIN"}), "FORBIDDEN");
    olivia.does("updateUser", json!({"id": ada.id, "role": "ORGANIZATION_ADMIN"}));
    assert_eq!(ada.get("users { totalCount }", &[])["totalCount"], 3);
}

#[test]
fn nobody_retires_themself_or_changes_their_own_role() {
    let app = TestApp::new();
    for admin in [&app.root, &app.organization_admin("Olivia")] {
        for mutation in ["blockUser", "archiveUser", "deleteUser"] {
            admin.is_refused_on(mutation, &admin.id, "FORBIDDEN");
        }
        admin.is_refused("updateUser", json!({"id": admin.id, "role": "USER"}), "FORBIDDEN");
    }
}

#[test]
fn one_super_admin_remains_when_two_demote_each_other_at_once() {
    let app = TestApp::new();
    let other = app.user_with("Sam", json!({"role": "SUPER_ADMIN"}));
    let pairs = [(&app.root, &other), (&other, &app.root)];
    for _ in 0..5 {
        let codes = at_once(pairs, |(one, two)| {
            one.tries("updateUser", json!({"id": two.id, "role": "USER"})).code()
        });
        assert_eq!(app.database.count("users WHERE role = 'SUPER_ADMIN'"), 1, "{codes:?}");
        let (winner, loser) = pairs[usize::from(codes[1] == "OK")];
        winner.does("updateUser", json!({"id": loser.id, "role": "SUPER_ADMIN"}));
    }
}

#[test]
fn blocking_a_user_shuts_them_out_and_unblocking_gives_each_profile_its_own_state_back() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let [open, shut] = ["Open", "Shut"].map(|name| ada.adds(&bob, &ada.creates_project(name), PARTICIPANT));
    ada.does_to("blockProfile", &shut);
    let state = |id| ada.read("Profile", id, "state status isActive");
    let disabled = json!({"state": "DISABLED", "status": "BLOCKED", "isActive": false});

    assert_eq!(app.root.does_to("blockUser", &bob.id)["state"], "DISABLED");
    assert_eq!(bob.ask("viewer { user { id } }", &[]).status, 401);
    assert_eq!([state(&open), state(&shut)], [disabled.clone(), disabled.clone()]);

    app.root.does_to("unblockUser", &bob.id);
    assert_eq!(state(&open), json!({"state": "ACTIVE", "status": "PERMANENT", "isActive": true}));
    assert_eq!(state(&shut), disabled);
}

#[test]
fn archiving_a_user_archives_their_profiles_for_good() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let profile = ada.adds(&bob, &ada.creates_project("Camp"), PARTICIPANT);

    app.root.does_to("archiveUser", &bob.id);
    assert_eq!(ada.read("Profile", &profile, "state")["state"], "ARCHIVED");
    assert_eq!(bob.ask("viewer { user { id } }", &[]).status, 401);
    for mutation in ["unblockUser", "blockUser", "archiveUser", "createPasswordCode"] {
        app.root.is_refused_on(mutation, &bob.id, "INVALID_STATE");
    }
    app.root.is_refused("updateUser", json!({"id": bob.id, "firstName": "Rob"}), "INVALID_STATE");
}

#[test]
fn deleting_a_user_keeps_what_they_wrote_without_their_name() {
    let app = TestApp::new();
    let (ada, bob) = (app.user("Ada"), app.user_with("Bartholomew", json!({"lastName": "Quillfeather"})));
    let camp = ada.creates_project("Camp");
    let profile = ada.adds(&bob, &camp, PARTICIPANT);
    let alert = bob.does("createAlert", json!({"projectId": camp, "title": "Storm"})).id();
    let note = bob.does("createCommunication", json!({"subjectId": alert, "message": "Come in"}));
    assert_eq!(note["authorName"], "Bartholomew Quillfeather");
    bob.does("updateUser", json!({"id": bob.id, "lastName": "Quillfeather-Smith"}));

    assert_eq!(app.root.does_to("deleteUser", &bob.id), bob.id);
    assert!(!app.root.sees(&bob.id) && !ada.sees(&profile));
    assert_eq!(bob.ask("viewer { user { id } }", &[]).status, 401);
    let kept = ada.read("Communication", &note.id(), "message authorName");
    assert_eq!(kept, json!({"message": "Come in", "authorName": null}));
    let stored = app.database.contents().concat().to_lowercase();
    assert!(!stored.contains("bartholomew") && !stored.contains("quillfeather"));
}

#[test]
fn completing_a_placeholder_keeps_its_role_and_is_never_its_own_doing() {
    let app = TestApp::new();
    let new = json!({"email": "new@acme.test"});
    app.root
        .does("inviteUser", new.with(json!({"projectId": app.root.creates_project("Camp"), "role": ADMIN})));
    let placeholder = app.signs_in("acme", "new@acme.test");
    app.root.does("updateUser", json!({"id": placeholder.id, "role": "SUPER_ADMIN"}));

    placeholder.is_refused("createUser", new.with(json!({"role": "USER"})), "CONFLICT");
    app.root.does("createUser", new);
    assert_eq!(app.root.read("User", &placeholder.id, "role")["role"], "SUPER_ADMIN");
}
