//! All that is stored about the caller, as one JSON document. Links and grants are left out.

use serde_json::{Map, Value, json};

use super::{View, history, users};
use crate::{
    domain::{Kind, Result},
    store::{
        self,
        entities::{Organization, Profile, Project},
        row::{self, Row},
    },
};

fn describe<M: Row>(row: &M) -> Value {
    let facts = row.facts().into_iter().map(|fact| (fact.field.to_owned(), json!(fact.value)));
    let mut object: Map<_, _> = facts.collect();
    object.insert("id".to_owned(), json!(M::KIND.format(row.key())));
    object.insert(
        "createdAt".to_owned(),
        json!(row.read::<crate::domain::Timestamp>("created_at").to_string()),
    );
    Value::Object(object)
}

fn describe_all<M: Row>(rows: &[M]) -> Vec<Value> {
    rows.iter().map(describe).collect()
}

pub async fn export(view: &View) -> Result<String> {
    let (caller, db) = (view.caller()?.unpinned()?, view.db());
    let user = users::own(view).await?;
    let profiles = store::profiles::of_user(db, user.id).await?;
    let projects: Vec<_> = profiles.iter().map(|profile| profile.project_id).collect();
    let projects = row::by_ids::<Project>(db, &projects).await?;
    let names: std::collections::HashMap<_, _> =
        projects.iter().map(|project| (project.id, &project.name)).collect();
    let describe_profile = |profile: &Profile| {
        let mut described = describe(profile);
        described["projectName"] = json!(names.get(&profile.project_id));
        described["modificationComment"] = json!(profile.modification_comment);
        described
    };
    let subjects: Vec<_> = profiles.iter().map(|profile| profile.id).chain([user.id]).collect();
    let mut events = Vec::new();
    for event in store::history::events_about(db, &subjects).await? {
        let changes = history::changes(&event)?.into_iter();
        let changes =
            changes.map(|(field, before, after)| json!({ "field": field, "before": before, "after": after }));
        events.push(json!({
            "at": event.at.to_string(),
            "action": event.action,
            "subjectId": Kind::format(event.subject_kind, event.subject_id),
            "changes": changes.collect::<Vec<_>>(),
            "comment": event.comment,
        }));
    }
    let credential = store::authentication::credential_of(db, &user).await?;
    let document = json!({
        "user": describe(&*user),
        "organization": describe(&*view.follow::<Organization>(user.organization_id).await?),
        "identity": { "issuer": credential.issuer, "subject": credential.subject },
        "profiles": profiles.iter().map(describe_profile).collect::<Vec<_>>(),
        "tokens": describe_all(&store::authentication::tokens(caller).batch_after(db, None, u32::MAX.into()).await?),
        "registrationRequests": describe_all(&store::registration::all_requests_of(db, user.id).await?),
        "communications": describe_all(&store::records::communications_by(db, user.id).await?),
        "events": events,
    });
    Ok(document.to_string())
}
