//! The role matrix, `Project.access` and `checkAccess`.

use crate::support::*;

#[test]
fn the_matrix_is_the_golden_file_and_project_access_agrees_with_check_access() {
    let app = TestApp::new();
    let [ada, carl, priya] = app.users(["Ada", "Carl", "Priya"]);
    let camp = ada.does("createProject", json!({"name": "Camp", "options": ["REGISTRATION"]})).id();
    ada.adds(&carl, &camp, COORDINATOR);
    ada.adds(&priya, &camp, PARTICIPANT);

    let mut table = String::new();
    for person in [&ada, &carl, &priya] {
        let access =
            &person.read("Project", &camp, "access { role permissions { resource actions } }")["access"];
        for resource in schema::values("Resource") {
            let mut granted = schema::values("Action");
            granted.retain(|action| match person.reason(&camp, &format!("{resource} {action}")).as_str() {
                "GRANTED" => true,
                "ROLE_TOO_LOW" => false,
                other => panic!("{other}"),
            });
            let listed =
                access["permissions"].items().iter().find(|permission| permission["resource"] == resource);
            assert_eq!(listed.map_or(json!([]), |permission| permission["actions"].clone()), json!(granted));
            table += format!("{:<20} {resource:<14} {}", access["role"].text(), granted.join(" ")).trim_end();
            table += "\n";
        }
    }
    assert_golden("tests/golden/matrix.txt", &table);
}

#[test]
fn an_option_that_is_off_is_the_reason_only_where_the_role_would_do() {
    let app = TestApp::new();
    let [ada, carl] = app.users(["Ada", "Carl"]);
    let camp = ada.creates_project("Camp");
    ada.adds(&carl, &camp, COORDINATOR);

    assert_eq!(ada.reason(&camp, "REGISTRATION READ"), "OPTION_DISABLED");
    assert_eq!(carl.reason(&camp, "REGISTRATION READ"), "ROLE_TOO_LOW");
    let permissions =
        &ada.read("Project", &camp, "access { permissions { resource } }")["access"]["permissions"];
    assert!(!permissions.each("resource").contains(&"REGISTRATION".to_owned()));
    assert_eq!(ada.read("Project", &camp, "options")["options"], json!([]));
    assert_eq!(carl.ask("project(id: $) { options }", &[&camp]).code(), "FORBIDDEN");
}

#[test]
fn without_an_active_profile_the_reason_is_the_first_that_any_profile_gives() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    let reason = || bob.reason(&camp, "PROJECT READ");
    assert_eq!([reason(), bob.reason("nonsense", "PROJECT READ")], ["NO_PROFILE", "NO_PROFILE"]);

    bob.does_to("rejectInvitation", &ada.invites(&bob, &camp, PARTICIPANT, json!({})));
    assert_eq!(reason(), "INVITATION_REJECTED");
    ada.adds_on_terms(&bob, &camp, PARTICIPANT, app.window(0, 1));
    app.advance(days(1));
    assert_eq!(reason(), "EXPIRED");
    ada.does_to("blockProfile", &ada.adds(&bob, &camp, PARTICIPANT));
    assert_eq!(reason(), "BLOCKED");
    ada.invites(&bob, &camp, COORDINATOR, json!({}));
    assert_eq!(reason(), "INVITATION_PENDING");
    let upcoming = ada.adds_on_terms(&bob, &camp, ADMIN, app.window(2, 3));
    let decision = bob.get(
        "checkAccess(projectId: $, resource: PROJECT, action: READ) { reason profile { id } }",
        &[&camp],
    );
    assert_eq!(decision, json!({"reason": "NOT_STARTED", "profile": {"id": upcoming}}));
}

#[test]
fn valid_until_is_the_next_start_or_end() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    ada.adds(&bob, &camp, PARTICIPANT);
    let question = "checkAccess(projectId: $, resource: GROUP, action: READ) { allowed validUntil }";
    let window = app.window(1, 2);
    ada.adds_on_terms(&bob, &camp, COORDINATOR, window.clone());

    for (allowed, until) in [(false, &window["accessStart"]), (true, &window["accessEnd"]), (false, &NULL)] {
        assert_eq!(bob.get(question, &[&camp]), json!({"allowed": allowed, "validUntil": until}));
        app.advance(days(1));
    }
}

#[test]
fn only_an_admin_or_the_projects_admin_asks_about_someone_else() {
    let app = TestApp::new();
    let ([ada, bob, carl], olivia) = (app.users(["Ada", "Bob", "Carl"]), app.organization_admin("Olivia"));
    let camp = ada.creates_project("Camp");
    ada.adds(&bob, &camp, PARTICIPANT);
    ada.adds(&carl, &camp, COORDINATOR);
    let about_bob = |who: &Person| {
        who.ask(
            "checkAccess(projectId: $, userId: $, resource: GROUP, action: READ) { reason }",
            &[&camp, &bob.id],
        )
    };

    for asker in [&ada, &olivia, &bob] {
        assert_eq!(about_bob(asker).value()["reason"], "ROLE_TOO_LOW");
    }
    assert_eq!(about_bob(&carl).code(), "FORBIDDEN");
    assert_eq!(about_bob(&app.stranger()).value()["reason"], "NO_PROFILE");
    app.root.does_to("blockUser", &bob.id);
    assert_eq!(about_bob(&ada).value()["reason"], "BLOCKED");
}

#[test]
fn only_a_projects_admin_edits_or_deletes_it() {
    let app = TestApp::new();
    let [ada, carl] = app.users(["Ada", "Carl"]);
    let camp = ada.does("createProject", json!({"name": "Camp", "description": "Old"})).id();
    let profile = ada.adds(&carl, &camp, COORDINATOR);
    assert_ne!(carl.creates_project("Camp"), camp);

    carl.is_refused("updateProject", json!({"id": camp, "name": "Mine"}), "FORBIDDEN");
    carl.is_refused_on("deleteProject", &camp, "FORBIDDEN");
    ada.is_refused("updateProject", json!({"id": camp, "name": null}), "BAD_USER_INPUT name");
    ada.does("updateProject", json!({"id": camp, "description": null}));
    assert_eq!(carl.read("Project", &camp, "name description"), json!({"name": "Camp", "description": null}));
    assert_eq!(ada.does_to("deleteProject", &camp), camp);
    assert!(!carl.sees(&profile) && !app.root.sees(&camp));
}
