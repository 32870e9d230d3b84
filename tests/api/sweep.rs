//! Every query and mutation, called by every kind of caller, against a golden table.

use crate::{operations::World, support::*};

const CALLERS: &str =
    "anonymous stranger pinned USER PARTICIPANT COORDINATOR PROJECT_ADMIN ORGANIZATION_ADMIN SUPER_ADMIN";

/// The callers of [`CALLERS`]. The pinned token is the SUPER_ADMIN's, for a project of their own.
fn callers(world: &World) -> Vec<Client> {
    let root = &world.app.root;
    let profile = root.profile_in(&root.creates_project("Elsewhere"));
    let pinned = root.with_secret(
        &root.does("createToken", json!({"name": "Pinned", "profileId": profile}))["secret"].text(),
    );
    let outsiders = [world.app.anonymous.clone(), world.app.stranger().client, pinned];
    outsiders.into_iter().chain("UPCAOS".chars().map(|letter| world.caller(letter).clone())).collect()
}

fn table(rows: impl Iterator<Item = (String, Vec<String>)>) -> String {
    let heading = (String::new(), CALLERS.split(' ').map(str::to_owned).collect());
    let line = |(name, cells): (String, Vec<String>)| {
        let cells: String = cells.iter().map(|cell| format!("{cell:<19}")).collect();
        format!("{name:<27}{}\n", cells.trim_end())
    };
    [heading].into_iter().chain(rows).map(line).collect()
}

#[test]
fn queries() {
    let world = World::new();
    let callers = callers(&world);
    let rows = world.queries.iter().map(|(query, values)| {
        let ask = |who: &Client| {
            let reply = who.ask(query, &values.iter().map(String::as_str).collect::<Vec<_>>());
            match reply.code().as_str() {
                "OK" if reply.value().is_null() || reply.value()["totalCount"] == 0 => "nothing".to_owned(),
                "OK" => reply.value()["reason"].as_str().unwrap_or("OK").to_owned(),
                code => code.to_owned(),
            }
        };
        (query.split(['(', ' ']).next().unwrap().to_owned(), callers.iter().map(ask).collect())
    });
    assert_golden("tests/golden/queries.txt", &table(rows));
}

/// Each caller has a world of their own, in which the usual caller does what they were refused.
#[test]
fn mutations() {
    let column = |index: usize| {
        let world = World::new();
        let who = &callers(&world)[index];
        let outcome = |(mutation, usual, input): &(&str, char, Value)| {
            let before = world.app.database.contents();
            let code = world.call(who, mutation, input).code();
            if code != "OK" {
                assert!(before == world.app.database.contents(), "a refused {mutation} changed something");
                assert_eq!(world.call(world.caller(*usual), mutation, input).code(), "OK", "{mutation}");
            }
            (mutation.to_string(), code)
        };
        world.mutations.iter().map(outcome).collect::<Vec<_>>()
    };
    let columns: Vec<_> = (0..CALLERS.split(' ').count()).map(column).collect();
    let rows = columns[0]
        .iter()
        .enumerate()
        .map(|(row, (name, _))| (name.clone(), columns.iter().map(|cells| cells[row].1.clone()).collect()));
    assert_golden("tests/golden/mutations.txt", &table(rows));
}
