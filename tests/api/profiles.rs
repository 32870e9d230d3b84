//! A profile's status, its states and its edits.

use crate::support::*;

#[test]
fn status_changes_at_the_exact_microsecond_with_no_job_running() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let profile = ada.adds_on_terms(&bob, &camp, PARTICIPANT, app.window(1, 2));

    let steps = [
        (days(1) - tick(), "UPCOMING", "NOT_STARTED"),
        (tick(), "IN_PROGRESS", "GRANTED"),
        (days(1) - tick(), "IN_PROGRESS", "GRANTED"),
        (tick(), "EXPIRED", "EXPIRED"),
    ];
    for (span, status, reason) in steps {
        app.advance(span);
        let is_active = reason == "GRANTED";
        assert_eq!(
            bob.read("Profile", &profile, "status isActive"),
            json!({"status": status, "isActive": is_active})
        );
        assert_eq!(bob.reason(&camp, "ALERT CREATE"), reason);
        assert_eq!(
            bob.tries("createAlert", json!({"projectId": camp, "title": "Now"})).code() == "OK",
            is_active
        );
        let filtered = format!("profileHistory(filter: {{statuses: [{status}]}}) {{ totalCount }}");
        let counts = &bob.get(&format!("viewer {{ {filtered} activeProfiles {{ totalCount }} }}"), &[]);
        assert_eq!(
            [&counts["profileHistory"]["totalCount"], &counts["activeProfiles"]["totalCount"]],
            [1, u8::from(is_active)]
        );
    }
}

#[test]
fn a_project_begins_with_its_creator_as_permanent_admin() {
    let app = TestApp::new();
    let ada = app.user("Ada");
    let profile = ada.profile_in(&ada.creates_project("Camp"));
    assert_eq!(
        ada.read("Profile", &profile, "type role invitationStatus status accessStart accessEnd"),
        json!({"type": "DEFAULT", "role": ADMIN, "invitationStatus": "ACCEPTED", "status": "PERMANENT", "accessStart": null, "accessEnd": null})
    );
}

#[test]
fn an_edit_keeps_what_is_left_out_and_clears_what_is_null() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let terms = app.window(0, 9).with(json!({"remarks": "Cook", "comment": "First"}));
    let id = ada.adds_on_terms(&bob, &ada.creates_project("Camp"), PARTICIPANT, terms);

    let edited = ada
        .does("updateProfile", json!({"id": id, "accessEnd": null, "role": COORDINATOR, "comment": "Stays"}));
    let expected = json!({"accessStart": app.now(), "accessEnd": null, "remarks": "Cook", "modificationComment": "Stays"});
    assert_eq!(edited.with(expected), edited);
    assert_eq!(ada.does("updateProfile", json!({"id": id, "name": "Chef"}))["modificationComment"], NULL);

    ada.is_refused("updateProfile", json!({"id": id, "accessEnd": app.now()}), "BAD_USER_INPUT accessEnd");
    for (field, limit) in [("name", 100), ("remarks", 1000), ("comment", 1000)] {
        ada.does("updateProfile", json!({"id": id, field: "é".repeat(limit)}));
        ada.is_refused(
            "updateProfile",
            json!({"id": id, field: "é".repeat(limit + 1)}),
            &format!("BAD_USER_INPUT {field}"),
        );
    }
    bob.is_refused("updateProfile", json!({"id": id, "name": "Mine"}), "FORBIDDEN");
}

#[test]
fn a_block_can_be_lifted_and_an_archive_cannot() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let id = ada.adds(&bob, &camp, PARTICIPANT);

    assert_eq!(ada.does_to("blockProfile", &id)["state"], "DISABLED");
    assert_eq!(bob.reason(&camp, "PROJECT READ"), "BLOCKED");
    ada.does_to("unblockProfile", &id);
    assert_eq!(bob.reason(&camp, "PROJECT READ"), "GRANTED");
    assert_eq!(ada.does_to("archiveProfile", &id)["status"], "BLOCKED");
    for mutation in ["blockProfile", "unblockProfile", "archiveProfile"] {
        ada.is_refused_on(mutation, &id, "INVALID_STATE");
    }
    ada.is_refused("updateProfile", json!({"id": id, "name": "Again"}), "INVALID_STATE");
    assert_eq!(ada.does_to("deleteProfile", &id), id);
}

#[test]
fn names_and_external_ids_are_generated_unique_and_kept_by_an_archived_profile() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let [camp, fair] = ["Camp", "Fair"].map(|name| ada.creates_project(name));
    let invitation = |project: &str| json!({"projectId": project, "userId": bob.id, "role": PARTICIPANT});
    ada.does_to(
        "archiveProfile",
        &ada.invites(&bob, &camp, PARTICIPANT, json!({"name": "Cook", "externalId": "HR-1"})),
    );

    ada.is_refused("inviteUser", invitation(&camp).with(json!({"name": "Cook"})), "CONFLICT");
    ada.is_refused("inviteUser", invitation(&fair).with(json!({"externalId": "HR-1"})), "CONFLICT");
    ada.is_refused(
        "inviteUser",
        invitation(&fair).with(json!({"externalId": "x".repeat(51)})),
        "BAD_USER_INPUT externalId",
    );
    ada.does("inviteUser", invitation(&fair).with(json!({"name": "Cook"})));
    let [one, two] =
        [(); 2].map(|()| ada.does_to("archiveProfile", &ada.does("inviteUser", invitation(&camp)).id()));
    assert!(one["name"] != two["name"] && one["externalId"] != two["externalId"]);
}

#[test]
fn nobody_widens_their_own_access() {
    let app = TestApp::new();
    let [ada, tim] = app.users(["Ada", "Tim"]);
    let camp = ada.creates_project("Camp");
    let id = ada.adds_on_terms(&tim, &camp, ADMIN, app.window(-1, 9));
    let second = ada.adds(&tim, &camp, PARTICIPANT);

    for wider in
        [json!({"accessEnd": null}), json!({"accessEnd": app.after(days(10))}), json!({"accessStart": null})]
    {
        tim.is_refused("updateProfile", wider.with(json!({"id": id})), "FORBIDDEN");
    }
    tim.is_refused("updateProfile", json!({"id": second, "role": COORDINATOR}), "FORBIDDEN");
    tim.is_refused(
        "inviteUser",
        json!({"projectId": camp, "email": tim.email, "role": COORDINATOR}),
        "FORBIDDEN",
    );
    ada.does_to("blockProfile", &second);
    tim.is_refused_on("unblockProfile", &second, "FORBIDDEN");
    tim.is_refused_on("deleteProfile", &second, "FORBIDDEN");
    tim.is_refused_on("archiveProfile", &second, "FORBIDDEN");

    tim.does(
        "updateProfile",
        json!({"id": id, "name": "Brief", "accessEnd": app.after(days(2)), "role": COORDINATOR}),
    );
    assert_eq!(tim.reason(&camp, "PROFILE READ"), "ROLE_TOO_LOW");
    let everyday = ada.does("inviteUser", json!({"projectId": camp, "userId": ada.id, "role": PARTICIPANT}));
    assert_eq!(everyday["invitationStatus"], "ACCEPTED");
}

#[test]
fn anyone_may_leave_unless_they_are_blocked() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let id = ada.invites(&bob, &camp, PARTICIPANT, json!({}));
    bob.is_refused_on("deleteProfile", &id, "FORBIDDEN");
    bob.does_to("acceptInvitation", &id);
    ada.does_to("blockProfile", &id);
    bob.is_refused_on("deleteProfile", &id, "FORBIDDEN");
    ada.does_to("unblockProfile", &id);
    bob.does_to("deleteProfile", &id);
    assert_eq!(bob.reason(&camp, "PROJECT READ"), "NO_PROFILE");
}

#[test]
fn a_support_profile_lasts_exactly_one_hour_and_cannot_be_changed() {
    let app = TestApp::new();
    let (ada, olivia) = (app.user("Ada"), app.organization_admin("Olivia"));
    let camp = ada.creates_project("Camp");
    let (visit, hour) = (json!({"projectId": camp}), TimeDelta::hours(1));
    ada.is_refused("createSupportProfile", visit.clone(), "FORBIDDEN");

    let support = olivia.does("createSupportProfile", visit.clone());
    let expected =
        json!({"type": "SUPPORT", "role": ADMIN, "accessStart": app.now(), "accessEnd": app.after(hour)});
    assert_eq!(support.with(expected), support);
    olivia.is_refused("createSupportProfile", visit.clone(), "CONFLICT");
    ada.is_refused("updateProfile", json!({"id": support.id(), "accessEnd": null}), "INVALID_STATE");
    ada.is_refused_on("blockProfile", &support.id(), "INVALID_STATE");
    olivia.is_refused(
        "inviteUser",
        json!({"projectId": camp, "userId": olivia.id, "role": ADMIN}),
        "FORBIDDEN",
    );
    app.advance(hour - tick());
    assert_eq!(olivia.reason(&camp, "PROFILE READ"), "GRANTED");
    app.advance(tick());
    assert_eq!(olivia.reason(&camp, "PROFILE READ"), "EXPIRED");

    ada.does_to("archiveProfile", &olivia.does("createSupportProfile", visit.clone()).id());
    assert_ne!(olivia.reason(&camp, "PROFILE READ"), "GRANTED");
    olivia.does("createSupportProfile", visit);
    app.root.does("updateUser", json!({"id": olivia.id, "role": "USER"}));
    assert_ne!(olivia.reason(&camp, "PROFILE READ"), "GRANTED");
}
