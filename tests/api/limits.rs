//! Past a limit comes a quick error that names it, and other callers do not notice.

use std::{
    io::{Read, Write},
    net::TcpStream,
    time::Duration,
};

use crate::support::*;

/// Each fragment spreads the next one twice.
fn doubling_fragments() -> String {
    let fragments: String =
        (0..28).map(|n| format!("fragment f{n} on Query{{...f{0}...f{0}}}", n + 1)).collect();
    format!("{{...f0}}{fragments}fragment f28 on Query{{__typename}}")
}

/// A list in a fragment that is spread 38 times 38 times.
fn spread_list(items: &str, variables: &str) -> String {
    let [outer, inner] = ["...A ", "...B "].map(|spread| spread.repeat(38));
    let list = format!("users(filter: {{roles: [{items}]}}) {{ totalCount }}");
    format!(
        "query($s: Int = 1 {variables}) {{ {outer} }} fragment A on Query {{ {inner} }} fragment B on Query {{ {list} }}"
    )
}

fn hostile_requests() -> Vec<(&'static str, String)> {
    let nest = |open: &str, middle: &str, close: &str, depth| {
        format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
    };
    let query = |document: String| json!({"query": document}).to_string();
    let with_filter = |filter: String| {
        format!(
            r#"{{"query": "query($f: UserFilter) {{ users(filter: $f) {{ totalCount }} }}", "variables": {{"f": {filter}}}}}"#
        )
    };
    let chain: String = (0..3000).map(|n| format!("fragment f{n} on Query{{...f{}}}", n + 1)).collect();
    vec![
        ("max-body-bytes", query(" ".repeat(40 << 20))),
        ("max-depth", query(nest("{a", "", "}", 100_000))),
        ("max-depth", query(format!("{{users(filter: {}) {{totalCount}}}}", nest("[", "1", "]", 100_000)))),
        ("max-depth", query(format!("{{...f0}}{chain}fragment f3000 on Query{{__typename}}"))),
        ("max-depth", with_filter(nest("[", "1", "]", 100_000))),
        ("max-depth", with_filter(nest(r#"{"a":"#, "1", "}", 50))),
        (
            "max-tokens",
            query(format!("{{users(filter: {{roles: [{}]}}) {{totalCount}}}}", "A,".repeat(100_000))),
        ),
        ("max-cost", query(spread_list(&"USER ".repeat(10_000), ""))),
        (
            "max-cost",
            query(spread_list(
                &"$v0 ".repeat(100),
                &String::from_iter((0..600).map(|n| format!("$v{n}:ID "))),
            )),
        ),
        ("max-selections", query(doubling_fragments())),
        ("max-selections", query(format!("{{{}}}", "__typename ".repeat(50_000)))),
        (
            "max-aliases",
            query(format!("{{{}}}", String::from_iter((0..201).map(|n| format!("a{n}:__typename "))))),
        ),
        (
            "max-cost",
            query(format!(
                "{{users{{nodes{{{}}}}}}}",
                nest("profiles(first:100){nodes{user{", "id", "}}}", 3)
            )),
        ),
        (
            "max-cost",
            query(format!("{{__schema{{types{{{}}}}}}}", nest("fields{type{ofType{", "name", "}}}", 8))),
        ),
        ("max-batch", json!(vec![json!({"query": "{__typename}"}); 21]).to_string()),
        ("max-list-items", with_filter(json!({"roles": vec!["USER"; 10_001]}).to_string())),
    ]
}

#[test]
fn a_hostile_request_is_refused_by_name_before_any_database_work() {
    let app = TestApp::new();
    for (limit, body) in hostile_requests() {
        let statements = app.statements_of(|| {
            let reply = app.root.post_as("application/json", body);
            assert!(
                reply.code() == "LIMIT_EXCEEDED" && reply.message().contains(limit),
                "{limit}: {:.300}",
                reply.text
            );
        });
        assert_eq!(statements, 0, "{limit}");
    }
}

#[test]
fn a_server_capped_in_memory_and_processor_time_serves_others_through_all_of_them() {
    let database = Database::new();
    let secret = database.init();
    let caps = "ulimit -d 600000 && ulimit -t 60 && export TOKIO_WORKER_THREADS=2";
    let server = Process::serve_after(caps, &database, &["--database-url", &database.url]);
    let wrong = json!({"query": schema::mutation("login"), "variables": {"input": {"organization": "acme", "email": "root@acme.test", "password": "wrong password"}}});

    let requests = hostile_requests().into_iter().map(|(_, body)| body).chain(vec![wrong.to_string(); 30]);
    at_once(requests, |body| {
        let code = server.client.post_as("application/json", body).code();
        assert!(
            ["LIMIT_EXCEEDED", "RATE_LIMITED", "UNAUTHENTICATED"].contains(&code.as_str()),
            "{code:.300}"
        );
        server.client.with_secret(&secret).get("viewer { user { id } }", &[]);
    });
}

#[test]
fn the_deepest_document_that_any_setting_allows_runs() {
    let app = TestApp::with_flags(&["--max-depth", "60", "--max-cost", "4000000000"]);
    app.root.creates_project("Camp");
    let (open, close) = ("profiles(first: 1) { nodes { user { ".repeat(19), "} } }".repeat(19));
    assert!(
        app.root
            .get(&format!("viewer {{ user {{ {open} email {close} }} }}"), &[])
            .to_string()
            .contains("root@acme.test")
    );
}

#[test]
fn the_rate_is_counted_for_each_secret_and_each_operation_of_a_batch() {
    let app = TestApp::with_flags(&["--max-request-rate", "5"]);
    let ada = app.user("Ada");
    app.advance(TimeDelta::seconds(1));
    let batch = ada.post(json!(vec![json!({"query": "{ __typename }"}); 6]));
    assert_eq!(batch.body[4]["data"]["__typename"], "Query");
    assert_eq!(batch.body[5]["errors"][0]["extensions"]["code"], "RATE_LIMITED");

    let refusal = ada.is_refused("createProject", json!({"name": "Camp"}), "RATE_LIMITED");
    assert_eq!((refusal.status, refusal.header("retry-after")), (429, "1"));
    assert!(refusal.message().contains("max-request-rate"));
    app.root.creates_project("Unaffected");
    app.advance(TimeDelta::seconds(1));
    ada.creates_project("Camp");
}

#[test]
fn an_upload_has_its_own_size_limit() {
    let app = TestApp::with_flags(&["--max-body-bytes", "2000", "--max-upload-bytes", "9000"]);
    let input = json!({"projectId": app.root.creates_project("Camp")});
    let file = |padding| format!("email\nnew@acme.test{}", "\n".repeat(padding));

    let refusal = app.database.unchanged_by(|| app.root.uploads(input.clone(), file(9000)));
    assert!(refusal.status == 413 && refusal.message().contains("max-upload-bytes"));
    assert_eq!(app.root.uploads(input, file(5000)).value()["created"], 1);
}

#[test]
fn idle_and_slow_connections_are_closed() {
    let app = TestApp::with_flags(&["--idle-timeout", "0.5"]);
    let head = "POST /graphql HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n";
    let openings = [
        (String::new(), ""),
        (head.to_owned(), ""),
        ("GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n".to_owned(), "200 OK"),
        (format!("{head}Content-Length: 99\r\n\r\n{{"), "idle-timeout"),
    ];
    at_once(openings, |(sent, expected)| {
        let (mut stream, mut received) = (TcpStream::connect(&app.anonymous.address).unwrap(), String::new());
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        stream.read_to_string(&mut received).unwrap();
        assert!(received.contains(expected), "{received}");
    });
    assert_eq!(Socket::open(&app.anonymous).next()["closed"], 4408);
}

#[test]
fn a_statement_or_a_request_that_runs_too_long_is_cut_off() {
    for limit in ["statement-timeout", "request-timeout"] {
        // The statement ends by itself even where only the request has a short limit.
        let other = if limit == "request-timeout" {
            ["--statement-timeout", "4"]
        } else {
            ["--request-timeout", "60"]
        };
        let app = TestApp::with_flags(&[&[&format!("--{limit}"), "2"], &other[..]].concat());
        app.database.sql(
            "ALTER TABLE projects RENAME TO real_projects; CREATE VIEW projects AS SELECT * FROM real_projects WHERE 0 <
             (WITH RECURSIVE endless (n) AS (SELECT 1 UNION ALL SELECT n FROM endless) SELECT count(*) FROM endless)
             OR id IS NULL; INSERT INTO real_projects SELECT id, id, 'x', NULL, false, 'x', 0, NULL FROM organizations",
        );
        let reply = app.root.ask("projects { totalCount }", &[]);
        assert!(reply.code() == "LIMIT_EXCEEDED" && reply.message().contains(limit), "{reply:?}");
        app.root.get("viewer { user { id } }", &[]);
    }
}
