//! A reader of the event feed, which keeps its cursor.

use super::{Client, Json, Value, eventually};

#[derive(Clone, Default)]
pub struct FeedReader {
    pub cursor: String,
    pub seen: Vec<Value>,
}

impl FeedReader {
    /// Returns whether there is more, or None if the server gave no page.
    pub fn reads(&mut self, client: &Client, size: usize) -> Option<bool> {
        let selection =
            format!("events(after: $, first: {size}) {{ nodes {{ id action at }} cursor hasMore }}");
        let page =
            Some(client.ask(&selection, &[&self.cursor])).filter(|reply| reply.code() == "OK")?.value();
        self.seen.extend_from_slice(page.items());
        self.cursor = page["cursor"].text();
        page["hasMore"].as_bool()
    }

    /// Until it has seen as many as the audit trail has.
    #[track_caller]
    pub fn catches_up(&mut self, client: &Client, size: usize) {
        let total = client.get("auditEvents { totalCount }", &[])["totalCount"].as_u64().unwrap() as usize;
        eventually(|| {
            while self.reads(client, size) == Some(true) {}
            (self.seen.len() >= total).then_some(())
        });
        let distinct: std::collections::BTreeSet<_> = self.each("id").into_iter().collect();
        assert_eq!((self.seen.len(), distinct.len()), (total, total));
    }

    pub fn each(&self, field: &str) -> Vec<String> {
        self.seen.iter().map(|event| event[field].text()).collect()
    }
}
