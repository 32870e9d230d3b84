//! Shutting out a user who holds more than one transaction should change.

use crate::support::*;

const PILE: usize = 1100;

struct Hoarder {
    app: TestApp,
    ada: Person,
    heir: Person,
    deputy: Person,
    /// Her newest profile is the only admin's there, and has a deputy.
    late: String,
}

impl Hoarder {
    fn new() -> Self {
        let app = TestApp::new();
        let [ada, heir, deputy] = app.users(["Ada", "Heir", "Deputy"]);
        app.root.creates_project("Camp");
        app.piles_up(&ada, "Camp", PILE);
        let late = ada.creates_project("Late");
        let invitation =
            ada.does("inviteDeputy", json!({"profileId": ada.profile_in(&late), "userId": deputy.id}));
        deputy.does_to("acceptInvitation", &invitation.id());
        Self { app, ada, heir, deputy, late }
    }

    fn retire(&self, mutation: &str) {
        self.app.root.does(mutation, json!({"id": self.ada.id, "successorId": self.heir.id}));
    }

    fn count(&self, status: &str) -> Value {
        let selection = format!("profiles(filter: {{statuses: [{status}]}}) {{ totalCount }}");
        self.app.root.read("User", &self.ada.id, &selection)["profiles"]["totalCount"].clone()
    }

    /// Makes every batch but the first fail, as a crash between them would.
    fn break_later_batches(&self) {
        self.app.database.sql(if self.app.database.is_postgres() {
            "CREATE FUNCTION fail() RETURNS trigger AS 'BEGIN RAISE disk_full; END' LANGUAGE plpgsql;
             CREATE TRIGGER broken BEFORE UPDATE ON retirements FOR EACH ROW EXECUTE FUNCTION fail()"
        } else {
            "CREATE TRIGGER broken BEFORE UPDATE ON retirements BEGIN SELECT RAISE(FAIL, 'broken'); END"
        });
    }

    fn mend(&self) {
        self.app.database.sql(if self.app.database.is_postgres() {
            "DROP TRIGGER broken ON retirements"
        } else {
            "DROP TRIGGER broken"
        });
    }
}

#[test]
fn all_that_they_hold_follows_and_the_last_admin_rule_covers_all_of_it() {
    let hoarder = Hoarder::new();
    let Hoarder { app, ada, heir, late, .. } = &hoarder;
    for mutation in ["blockUser", "archiveUser", "deleteUser"] {
        let refusal = app.root.is_refused_on(mutation, &ada.id, "LAST_ADMIN");
        assert_eq!(refusal.body["errors"][0]["extensions"]["projectIds"], json!([late]));
    }
    hoarder.retire("blockUser");
    assert_eq!(hoarder.count("BLOCKED"), PILE + 1);
    assert_eq!(heir.reason(late, "PROJECT DELETE"), "GRANTED");
    app.root.does_to("unblockUser", &ada.id);
    assert_eq!(hoarder.count("EXPIRED"), PILE);
    hoarder.retire("deleteUser");
    assert!(!app.root.sees(&ada.id));
    assert_eq!(["profiles", "retirements"].map(|table| app.database.count(table)), [3, 0]);
    assert_eq!(
        app.database.count("audit_events WHERE action = 'profileDeleted' AND actor_id IS NOT NULL"),
        PILE + 1
    );
    app.database.run(&["doctor"]).ok();
}

#[test]
fn they_are_out_with_the_first_commit_and_another_server_finishes_the_rest() {
    for mutation in ["blockUser", "deleteUser"] {
        let hoarder = Hoarder::new();
        let Hoarder { app, ada, heir, deputy, late } = &hoarder;
        hoarder.break_later_batches();
        hoarder.retire(mutation);

        assert_eq!(hoarder.count("PERMANENT"), 1, "her newest profile has not followed yet");
        assert_eq!(ada.ask("viewer { user { id } }", &[]).status, 401);
        let about_her = "checkAccess(projectId: $, userId: $, resource: PROJECT, action: READ) { reason }";
        assert_eq!(app.root.get(about_her, &[late, &ada.id])["reason"], "BLOCKED");
        assert_eq!(deputy.reason(late, "PROJECT READ"), "BLOCKED");
        app.root.is_refused_on("blockUser", &heir.id, "UNAVAILABLE");
        assert!(app.database.run(&["doctor"]).ok().contains(&ada.id));

        hoarder.mend();
        let _other = app.twin(true);
        eventually(|| (app.database.count("retirements") == 0).then_some(()));
        assert_eq!(heir.reason(late, "PROJECT DELETE"), "GRANTED");
        assert_eq!(app.root.sees(&ada.id), mutation == "blockUser");
        assert!(!app.database.run(&["doctor"]).ok().contains(&ada.id));
    }
}
