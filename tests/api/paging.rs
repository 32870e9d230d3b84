//! Keyset connections.

use crate::support::*;

fn page(app: &TestApp, arguments: &str, values: &[&str]) -> Reply {
    let fields = "totalCount nodes { name } edges { cursor } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";
    app.root.ask(&format!("projects(filter: {{}}, {arguments}) {{ {fields} }}"), values)
}

fn sides(page: &Value) -> [bool; 2] {
    ["hasPreviousPage", "hasNextPage"].map(|side| page["pageInfo"][side] == true)
}

#[test]
fn pages_run_newest_first_in_both_directions() {
    let app = TestApp::new();
    for number in 1..=25 {
        app.root.creates_project(&number.to_string());
    }
    let usual = page(&app, "", &[]).value();
    assert_eq!((usual.items().len(), &usual["totalCount"], sides(&usual)), (20, &json!(25), [false, true]));
    let cursors = usual["edges"].each("cursor");
    assert_eq!(
        [&usual["pageInfo"]["startCursor"], &usual["pageInfo"]["endCursor"]],
        [&cursors[0], &cursors[19]]
    );

    let rest = page(&app, "first: 5, after: $", &[&cursors[19]]).value();
    assert_eq!(rest.each("name"), ["5", "4", "3", "2", "1"]);
    assert!(!sides(&rest)[1]);
    let oldest = page(&app, "last: 2", &[]).value();
    assert_eq!((oldest.each("name").join(" "), sides(&oldest)), ("2 1".to_owned(), [true, false]));
    let back = page(&app, "last: 2, before: $", &[&cursors[2]]).value();
    assert_eq!(back.each("name"), ["25", "24"]);
    assert!(!sides(&back)[0]);
    assert_eq!(
        page(&app, "after: $, before: $", &[&cursors[0], &cursors[3]]).value().each("name"),
        ["24", "23"]
    );
    let none = page(&app, "first: 0", &[]).value();
    assert_eq!(
        (none.items().len(), &none["totalCount"], &none["pageInfo"]["endCursor"]),
        (0, &json!(25), &NULL)
    );
}

#[test]
fn rows_that_come_and_go_make_no_other_row_repeat_or_vanish() {
    let app = TestApp::new();
    let ids = ["1", "2", "3", "4", "5"].map(|name| app.root.creates_project(name));
    let cursor = page(&app, "first: 2", &[]).value()["pageInfo"]["endCursor"].text();

    app.root.creates_project("6");
    app.root.does_to("deleteProject", &ids[4]);
    app.root.does_to("deleteProject", &ids[3]);
    assert_eq!(page(&app, "after: $", &[&cursor]).value().each("name"), ["3", "2", "1"]);
}

#[test]
fn a_wrong_size_or_cursor_names_its_argument() {
    let app = TestApp::new();
    assert_eq!(page(&app, "first: 100", &[]).code(), "OK");
    let cases = [
        ("first: 101", "first"),
        ("last: 101", "last"),
        ("first: -1", "first"),
        ("first: 2147483647", "first"),
        (r#"after: "forged""#, "after"),
        (r#"before: "\u0000""#, "before"),
    ];
    for (arguments, field) in cases {
        assert_eq!(page(&app, arguments, &[]).verdict(), format!("BAD_USER_INPUT {field}"));
    }
    assert_eq!(page(&app, "first: 1, last: 1", &[]).code(), "BAD_USER_INPUT");
}
