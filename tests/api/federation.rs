//! Tenure as a subgraph. `tests/interop` has it behind a real gateway.

use crate::support::*;

fn entities(who: &Client, wanted: Value, selection: &str) -> Reply {
    let query = format!("query($r: [_Any!]!) {{ _entities(representations: $r) {{ {selection} }} }}");
    who.post(json!({"query": query, "variables": {"r": wanted}}))
}

#[test]
fn without_the_flag_there_is_no_trace_of_it() {
    let app = TestApp::new();
    for query in ["_service { sdl }", "_entities(representations: []) { __typename }"] {
        assert_eq!(app.root.ask(query, &[]).code(), "GRAPHQL_VALIDATION_FAILED");
    }
    let schema = app.root.get("__schema { types { name } queryType { fields { name } } }", &[]);
    let names = [schema["types"].each("name"), schema["queryType"]["fields"].each("name")].concat();
    assert!(
        names.iter().all(|name| (!name.starts_with('_') || name.starts_with("__")) && name != "Queries"),
        "{names:?}"
    );
    assert!(app.root.get(r#"__type(name: "_Entity") { name }"#, &[]).is_null());
}

#[test]
fn what_is_hidden_or_wrong_is_null_in_its_place_and_the_rest_survives() {
    let app = TestApp::with_flags(&["--federation"]);
    let sdl = app.anonymous.get("_service { sdl }", &[])["sdl"].text();
    assert_eq!(sdl.trim_end(), Output::of(&mut tenure(&["schema", "--federation"])).ok());
    assert_eq!(sdl.matches(r#"implements Node @key(fields: "id") {"#).count(), 4);

    let (ada, secret) = (app.user("Ada"), app.root.creates_project("Secret"));
    let own = ada.creates_project("Own");
    let one = |kind: &str, id: &str| json!({"__typename": kind, "id": id});
    let wanted = json!([
        one("Project", &secret),
        one("Project", &own),
        one("User", &own),
        one("Group", &own),
        one("Profile", &ada.profile_in(&own)),
        one("User", &ada.id)
    ]);
    let reply =
        entities(&ada, wanted, "... on Project { name } ... on Profile { role } ... on User { email }");
    assert_eq!(
        reply.body["data"]["_entities"],
        json!([null, {"name": "Own"}, null, null, {"role": ADMIN}, {"email": ada.email}])
    );
    assert_eq!(
        (reply.verdict().as_str(), &reply.body["errors"][0]["path"]),
        ("BAD_USER_INPUT representations", &json!(["_entities", 3]))
    );
    assert_eq!(
        entities(&app.anonymous, json!([one("Project", &own)]), "__typename").code(),
        "UNAUTHENTICATED"
    );

    let projects = Vec::from_iter((0..150).map(|_| one("Project", &ada.creates_project("More"))));
    let statements = |count| {
        app.statements_of(|| {
            drop(entities(&ada, json!(projects[..count]), "... on Project { name }").value())
        })
    };
    assert_eq!(statements(150), statements(2));
    let costly = entities(
        &ada,
        json!(vec![one("Project", &own); 2000]),
        "... on Project { profiles(first: 100) { nodes { id } } }",
    );
    assert_eq!(costly.code(), "LIMIT_EXCEEDED");
}
