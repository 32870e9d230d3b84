//! Who sees what. What the caller may not see does not exist for them.

use crate::support::*;

#[test]
fn a_global_role_shows_a_projects_card_and_opens_nothing() {
    let app = TestApp::new();
    let (ada, olivia) = (app.user("Ada"), app.organization_admin("Olivia"));
    let camp = ada.creates_project("Camp");
    let alert = ada.does("createAlert", json!({"projectId": camp, "title": "Storm"})).id();

    for admin in [&olivia, &app.root] {
        let card = admin.read(
            "Project",
            &camp,
            "name organization { slug } access { role permissions { resource } }",
        );
        let no_access = json!({"role": null, "permissions": []});
        assert_eq!(card, json!({"name": "Camp", "organization": {"slug": "acme"}, "access": no_access}));
        for inside in
            ["options", "profiles { totalCount }", "alerts { totalCount }", "auditEvents { totalCount }"]
        {
            assert_eq!(admin.ask(&format!("project(id: $) {{ {inside} }}"), &[&camp]).code(), "FORBIDDEN");
        }
        assert!(!admin.sees(&alert));
        admin.is_refused_on("deleteProject", &camp, "FORBIDDEN");
    }
}

#[test]
fn a_profile_in_any_status_shows_the_card_and_no_profile_shows_nothing() {
    let app = TestApp::new();
    let [ada, bob] = app.users(["Ada", "Bob"]);
    let camp = ada.creates_project("Camp");
    assert!(!bob.sees(&camp));

    let invitation = ada.invites(&bob, &camp, ADMIN, json!({}));
    for step in ["rejectInvitation", "archiveProfile"] {
        assert!(bob.sees(&camp));
        assert_eq!(bob.ask("project(id: $) { profiles { totalCount } }", &[&camp]).code(), "FORBIDDEN");
        (if step == "rejectInvitation" { &bob } else { &ada }).does_to(step, &invitation);
    }
    assert!(bob.sees(&camp));
    ada.does_to("deleteProfile", &invitation);
    assert!(!bob.sees(&camp));
}

#[test]
fn what_is_hidden_answers_exactly_as_an_id_that_was_never_issued() {
    let app = TestApp::new();
    let (ada, stranger) = (app.user("Ada"), app.stranger());
    let camp = ada.creates_project("Camp");
    let things = [
        ("project", "deleteProject", camp.clone()),
        ("profile", "blockProfile", ada.profile_in(&camp)),
        ("user", "blockUser", ada.id.clone()),
    ];
    for (lookup, mutation, id) in things {
        let never = format!("{}{}", &id[..4], "0123456789abcdef".repeat(2));
        let lookup = format!("{lookup}(id: $) {{ id }}");
        assert_eq!(stranger.get(&lookup, &[&id]), NULL);
        assert_eq!(stranger.get(&lookup, &[&never]), NULL);
        let [hidden, absent] = [&id, &never].map(|id| stranger.is_refused_on(mutation, id, "NOT_FOUND").text);
        assert_eq!(hidden, absent);
    }
}

#[test]
fn lists_and_counts_stay_inside_the_organization() {
    let app = TestApp::new();
    let (ada, stranger) = (app.user("Ada"), app.stranger());
    ada.creates_project("Camp");
    let acme = ada.get("organization { id }", &[]).id();
    let count = |who: &Person, list: &str, values| {
        who.get(&format!("{list} {{ totalCount }}"), values)["totalCount"].clone()
    };

    assert_eq!([count(&stranger, "users", &[]), count(&stranger, "projects", &[])], [1, 0]);
    let named = [acme.as_str()];
    assert_eq!(count(&stranger, "users(filter: {organizationId: $})", &named), 0);
    assert_eq!(count(&stranger, "projects(filter: {organizationId: $})", &named), 0);
    assert_eq!(count(&stranger, "auditEvents(organizationId: $)", &named), 0);
    assert_eq!(count(&app.root, "users", &[]), 3);
    assert_eq!(count(&app.root, "users(filter: {organizationId: $})", &named), 2);
    assert_eq!(stranger.get("organization(id: $) { id }", &[&acme]), NULL);
    stranger.is_refused(
        "createUser",
        json!({"organizationId": acme, "email": "spy@other.test"}),
        "NOT_FOUND",
    );
    assert_eq!(ada.ask("users { totalCount }", &[]).code(), "FORBIDDEN");
}

#[test]
fn a_profile_and_its_user_are_seen_by_that_user_the_projects_admins_and_admins() {
    let app = TestApp::new();
    let ([ada, bob, carl], olivia) = (app.users(["Ada", "Bob", "Carl"]), app.organization_admin("Olivia"));
    let camp = ada.creates_project("Camp");
    let profile = ada.adds(&bob, &camp, PARTICIPANT);
    ada.adds(&carl, &camp, COORDINATOR);

    for id in [&profile, &bob.id] {
        assert_eq!([&ada, &bob, &olivia, &carl].map(|who| who.sees(id)), [true, true, true, false]);
    }
    for private in ["role", "profiles { totalCount }", "units { id }"] {
        let codes = [&ada, &bob, &olivia]
            .map(|who| who.ask(&format!("user(id: $) {{ {private} }}"), &[&bob.id]).code());
        assert_eq!(codes, ["FORBIDDEN", "OK", "OK"]);
    }
    let through_the_graph = "profile(id: $) { project { profiles { totalCount } } }";
    assert_eq!(olivia.ask(through_the_graph, &[&profile]).code(), "FORBIDDEN");
}

#[test]
fn a_super_admin_on_support_does_not_show_their_organization() {
    let app = TestApp::new();
    let stranger = app.stranger();
    let project = stranger.creates_project("Theirs");
    let support = app.root.does("createSupportProfile", json!({"projectId": project})).id();

    let seen = stranger.read("Profile", &support, "user { email organization { id } }");
    assert_eq!(seen["user"], json!({"email": "root@acme.test", "organization": null}));
    assert_eq!(stranger.ask("user(id: $) { role }", &[&app.root.id]).code(), "FORBIDDEN");
    stranger.is_refused_on("blockUser", &app.root.id, "FORBIDDEN");
}

#[test]
fn invitable_users_are_no_directory() {
    let app = TestApp::new();
    let ([ada, bob], stranger) = (app.users(["Ada", "Bob"]), app.stranger());
    let camp = ada.creates_project("Camp");
    ada.adds(&bob, &camp, COORDINATOR);
    for number in 0..12 {
        app.root.does("createUser", json!({"email": format!("helper{number}@acme.test")}));
    }
    stranger.does("createUser", json!({"email": "unique@other.test"}));
    app.root.does_to("blockUser", &app.root.does("createUser", json!({"email": "unique@acme.test"})).id());
    let ask = |who: &Person, search| {
        who.ask("project(id: $) { invitableUsers(search: $) { email } }", &[&camp, search])
    };

    assert_eq!(ask(&ada, "helper").value()["invitableUsers"].items().len(), 10);
    assert_eq!(ask(&ada, "unique").value()["invitableUsers"], json!([]));
    for short in ["he", "  h  ", "\u{301}\u{301}\u{301}"] {
        let found = &ask(&ada, short).body["data"]["project"]["invitableUsers"];
        assert!(found.is_null() || found.items().is_empty(), "{short}");
    }
    assert_eq!(ask(&bob, "helper").code(), "FORBIDDEN");
}
