//! `membersAt` against what was really active at each step of a random history.

use fastrand::Rng;

use crate::support::*;

fn lines(rows: &[Value], id: &str) -> Vec<String> {
    sorted(rows.iter().map(|row| format!("{} {} {}", row[id], row["role"], row["type"])))
}

#[test]
fn members_at_is_what_was_active_then_whatever_happened_since() {
    for seed in 1..=3 {
        let (app, mut random) = (TestApp::new(), Rng::with_seed(seed));
        let (ada, people) = (app.user("Ada"), app.users(["Bob", "Carl", "Dee", "Eve"]));
        let camp = ada.creates_project("Camp");
        let anchor = ada.profile_in(&camp);
        let staff = app.root.does("createAccessProfile", json!({"name": "Staff", "projectIds": [camp]}))["accessProfile"].id();
        let profiles = || {
            ada.read("Project", &camp, "profiles(first: 100) { nodes { id role type isActive } }")["profiles"]
                .items()
                .to_vec()
        };
        let active =
            || lines(&Vec::from_iter(profiles().into_iter().filter(|row| row["isActive"] == true)), "id");
        let members_at = |at: &str| {
            let selection =
                "project(id: $) { membersAt(at: $, first: 100) { nodes { profileId role type } } }";
            lines(ada.get(selection, &[&camp, at])["membersAt"].items(), "profileId")
        };

        let mut past = vec![(app.after(-tick()), Vec::new())];
        for step in 0..120 {
            let (person, role) =
                (random.choice(&people).unwrap(), random.choice([ADMIN, COORDINATOR, PARTICIPANT]));
            let id = random.choice(profiles()).map(|row| row.id()).filter(|id| *id != anchor);
            let [start, end] =
                [-3..3, 1..9].map(|range| random.bool().then(|| app.after(days(random.i64(range)))));
            let terms = json!({"accessStart": start, "accessEnd": end});
            // Many of these are refused, which must leave no trace either.
            let reply = match random.u8(..20) {
                0..4 => ada.tries("inviteUser", terms.with(json!({"projectId": camp, "userId": person.id, "role": role}))),
                4..7 => ada.tries("inviteDeputy", terms.with(json!({"profileId": id, "userId": person.id}))),
                7..9 => ada.tries("updateProfile", terms.with(json!({"id": id}))),
                9 => ada.tries("updateProfile", json!({"id": id, "role": role})),
                10..14 => ada.tries(random.choice(["blockProfile", "unblockProfile", "archiveProfile", "deleteProfile"]).unwrap(), json!({"id": id})),
                14..16 => app.root.tries(random.choice(["blockUser", "unblockUser", "unblockUser"]).unwrap(), json!({"id": person.id})),
                16..19 => app.root.tries("updateAccessProfile", json!({"id": staff, "role": role, random.choice(["addUserIds", "removeUserIds"]).unwrap(): [person.id]})),
                _ => app.root.tries("createSupportProfile", json!({"projectId": camp})),
            };
            assert_ne!(reply.code(), "INTERNAL_SERVER_ERROR");
            for invitation in ["inviteUser", "inviteDeputy"] {
                person.tries(
                    "acceptInvitation",
                    json!({"id": reply.body["data"][invitation]["profile"]["id"]}),
                );
            }
            if step == 100 {
                app.root.does_to("deleteUser", &person.id);
            }
            if random.bool() {
                let (span, now) = (days(random.i64(1..3)), app.now());
                let foreseen = members_at(&app.after(span));
                past.push((now, active()));
                app.advance(span - tick());
                past.push((app.now(), active()));
                app.advance(tick());
                assert_eq!(foreseen, active(), "seed {seed}, step {step}");
            }
        }
        assert!(past.iter().any(|(_, members)| members.len() > 4));
        for (at, members) in past {
            assert_eq!(members_at(&at), members, "seed {seed}, at {at}");
        }
    }
}
