//! Many rows at once go by `COPY`.

use std::thread;

use crate::support::*;

fn forty(row: impl Fn(usize) -> String) -> String {
    (0..40).fold("email,last_name\n".to_owned(), |file, number| file + &row(number))
}

#[test]
#[ignore = "needs PostgreSQL"]
fn copied_text_stays_text_and_takes_no_more_statements_for_more_rows() {
    let app = TestApp::new();
    let names = [r"\N", r"\.", r"back\tslash", "O'Neil", "PGCOPY", "佐藤"];
    let counts = [40, 1000].map(|size| {
        let project = app.root.creates_project("Camp");
        let rows: String = (0..size).map(|n| format!("u{n}of{size}@acme.test,{}\n", names[n % 6])).collect();
        let import = || app.root.uploads(json!({"projectId": project}), format!("email,last_name\n{rows}"));
        let count = app.statements_of(|| assert_eq!(import().payload()["created"], size));
        let newest = "profiles(last: 7) { nodes { user { lastName } } }";
        let stored = app.root.read("Project", &project, newest)["profiles"].each("user/lastName");
        assert_eq!(sorted(&stored[..6]), sorted(names));
        count
    });
    // The feed notes 256 events at a time.
    assert!(counts[1] <= counts[0] + 8, "{counts:?}");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_copy_that_fails_or_is_left_changes_nothing_and_spoils_no_connection() {
    let app = TestApp::with_flags(&["--request-timeout", "3"]);
    let input = json!({"projectId": app.root.creates_project("Camp")});
    let import = || app.root.uploads(input.clone(), forty(|n| format!("u{n}@acme.test,Lee\n")));
    // The first waits before any row is sent, and the second after all are.
    let obstacles = [
        "LOCK TABLE memberships, profile_changes",
        "INSERT INTO users SELECT gen_random_uuid(), id, 'x', 'u39@acme.test', NULL, NULL, 'USER', 'ACTIVE', false, '', 0 FROM organizations",
    ];
    let copying = "wait_event_type = 'Lock' AND query LIKE 'COPY%'";
    for obstacle in obstacles {
        for is_cancelled in [true, false] {
            app.database.unchanged_by(|| {
                let _held = app.database.hold(obstacle);
                thread::scope(|scope| {
                    let reply = scope.spawn(import);
                    eventually(|| (app.database.backends(copying) == 1).then_some(()));
                    if is_cancelled {
                        app.database.sql(&format!(
                            "SELECT pg_cancel_backend(pid)::text FROM pg_stat_activity WHERE datname = current_database() AND {copying}"
                        ));
                    }
                    assert_eq!(reply.join().unwrap().code(), "LIMIT_EXCEEDED");
                });
                eventually(|| (app.database.backends(copying) == 0).then_some(()));
            });
        }
    }
    assert_eq!(import().payload()["created"], 40);
}
