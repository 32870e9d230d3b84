//! Someone who stands in for another's profile.

use crate::support::*;

struct Story {
    app: TestApp,
    ada: Person,
    bob: Person,
    dee: Person,
    camp: String,
    original: String,
    deputy: String,
}

/// Dee stands in for Bob, who is an admin for nine days.
fn story() -> Story {
    let app = TestApp::new();
    let [ada, bob, dee] = app.users(["Ada", "Bob", "Dee"]);
    let camp = ada.creates_project("Camp");
    let original = ada.adds_on_terms(&bob, &camp, ADMIN, app.window(0, 9));
    let deputy = ada.does("inviteDeputy", json!({"profileId": original, "userId": dee.id})).id();
    assert_eq!(dee.reason(&camp, "PROJECT READ"), "INVITATION_PENDING");
    dee.does_to("acceptInvitation", &deputy);
    Story { app, ada, bob, dee, camp, original, deputy }
}

#[test]
fn a_deputy_follows_the_originals_unit_and_role_but_never_administers() {
    let Story { app, ada, dee, camp, original, deputy, .. } = story();
    let north = app.unit(&app.root_unit(), "North");
    assert_eq!(
        [dee.reason(&camp, "GROUP CREATE"), dee.reason(&camp, "PROFILE READ")],
        ["GRANTED", "ROLE_TOO_LOW"]
    );

    ada.is_refused("updateProfile", json!({"id": deputy, "role": ADMIN}), "BAD_USER_INPUT role");
    ada.is_refused("updateProfile", json!({"id": deputy, "unitId": north}), "BAD_USER_INPUT unitId");
    ada.does("updateProfile", json!({"id": original, "role": PARTICIPANT, "unitId": north}));
    assert_eq!(
        dee.read("Profile", &deputy, "role unit { name }"),
        json!({"role": PARTICIPANT, "unit": {"name": "North"}})
    );
    let filtered =
        ada.read("Project", &camp, "profiles(filter: {roles: [PROJECT_PARTICIPANT]}) { totalCount }");
    assert_eq!(filtered["profiles"]["totalCount"], 2);
}

#[test]
fn a_deputy_is_active_only_while_the_original_is() {
    let Story { app, ada, bob, dee, camp, original, deputy } = story();
    let decision = || {
        dee.get("checkAccess(projectId: $, resource: PROJECT, action: READ) { reason validUntil }", &[&camp])
    };
    assert_eq!(decision(), json!({"reason": "GRANTED", "validUntil": app.after(days(9))}));

    for (who, id, shut, open) in [
        (&ada, &original, "blockProfile", "unblockProfile"),
        (&app.root, &bob.id, "blockUser", "unblockUser"),
    ] {
        who.does_to(shut, id);
        assert_eq!(decision()["reason"], "BLOCKED");
        who.does_to(open, id);
        assert_eq!(decision()["reason"], "GRANTED");
    }
    app.advance(days(9));
    assert_eq!(decision()["reason"], "EXPIRED");
    assert_eq!(dee.read("Profile", &deputy, "isActive")["isActive"], false);
}

#[test]
fn archiving_or_deleting_the_original_or_its_user_archives_the_deputy() {
    for mutation in ["archiveProfile", "deleteProfile", "archiveUser", "deleteUser"] {
        let Story { app, ada, bob, dee, original, deputy, .. } = story();
        let (who, id) = if mutation.ends_with("User") { (&app.root, &bob.id) } else { (&ada, &original) };
        who.does_to(mutation, id);
        assert_eq!(
            dee.read("Profile", &deputy, "state isActive"),
            json!({"state": "ARCHIVED", "isActive": false})
        );
    }
}

#[test]
fn a_deputy_and_the_holder_see_each_other_without_remarks() {
    let Story { app: _app, ada, bob, dee, original, deputy, .. } = story();
    ada.does("updateProfile", json!({"id": original, "role": COORDINATOR}));
    for id in [&original, &deputy] {
        ada.does("updateProfile", json!({"id": id, "remarks": "Private", "comment": "Private"}));
    }
    let seen = |email: &str| json!({"remarks": null, "modificationComment": null, "user": {"email": email}});
    let fields = "remarks modificationComment user { email }";

    assert_eq!(
        dee.read("Profile", &deputy, &format!("deputyFor {{ {fields} }}"))["deputyFor"],
        seen(&bob.email)
    );
    assert_eq!(
        bob.read("Profile", &original, &format!("deputies {{ nodes {{ {fields} }} }}"))["deputies"].items(),
        [seen(&dee.email)]
    );
    assert_eq!(dee.read("Profile", &deputy, "remarks")["remarks"], "Private");
}

#[test]
fn some_profiles_can_have_no_deputy_and_nobody_appoints_themself() {
    let Story { app, ada, bob, dee, camp, original, deputy } = story();
    let support = app.root.does("createSupportProfile", json!({"projectId": camp})).id();
    let cases = [
        (&ada, &deputy, &bob, "BAD_USER_INPUT"),
        (&ada, &support, &dee, "BAD_USER_INPUT"),
        (&ada, &original, &bob, "BAD_USER_INPUT"),
        (&ada, &original, &ada, "FORBIDDEN"),
        (&dee, &original, &ada, "FORBIDDEN"),
        (&ada, &original, &app.stranger(), "NOT_FOUND"),
    ];
    for (who, profile, user, expected) in cases {
        who.is_refused("inviteDeputy", json!({"profileId": profile, "userId": user.id}), expected);
    }
}
