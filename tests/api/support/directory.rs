//! A company's directory, which speaks SCIM.

use reqwest::Method;

use super::{Client, Json, Reply, Value, json};

pub const SCIM_USER: &str = "urn:ietf:params:scim:schemas:core:2.0:User";
pub const SCIM_GROUP: &str = "urn:ietf:params:scim:schemas:core:2.0:Group";

pub fn patch_of(operations: Value) -> Value {
    json!({"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": operations})
}

pub struct Directory {
    pub account: String,
    pub client: Client,
}

impl Directory {
    pub fn of(admin: &Client) -> Self {
        let (account, client) = admin.sets_up(&["SCIM"], json!({}));
        Self { account, client }
    }

    /// For a request such as `GET /Users`.
    pub fn sends(&self, request: &str, body: &Value) -> Reply {
        let (method, path) = request.split_once(' ').unwrap();
        let request =
            self.client.request(Method::from_bytes(method.as_bytes()).unwrap(), &format!("/scim/v2{path}"));
        let request = request.header("content-type", "application/scim+json; charset=utf-8");
        Reply::of(if body.is_null() { request } else { request.body(body.text()) })
    }

    #[track_caller]
    pub fn does(&self, request: &str, body: Value) -> Value {
        let reply = self.sends(request, &body);
        let expected = if request.starts_with("POST") && !request.ends_with("search") {
            201
        } else if reply.text.is_empty() {
            204
        } else {
            200
        };
        assert_eq!(reply.status, expected, "{request}: {}", reply.text);
        assert!(expected == 204 || reply.header("content-type") == "application/scim+json");
        reply.body
    }

    #[track_caller]
    pub fn gets(&self, path: &str) -> Value {
        self.does(&format!("GET {path}"), Value::Null)
    }

    #[track_caller]
    pub fn patches(&self, path: &str, operations: Value) -> Value {
        self.does(&format!("PATCH {path}"), patch_of(operations))
    }

    #[track_caller]
    pub fn switches(&self, user_id: &str, is_active: bool) -> Value {
        self.patches(
            &format!("/Users/{user_id}"),
            json!([{"op": "replace", "path": "active", "value": is_active}]),
        )["active"]
            .clone()
    }

    #[track_caller]
    pub fn creates_user(&self, user_name: &str, more: Value) -> String {
        self.does("POST /Users", json!({"schemas": [SCIM_USER], "userName": user_name}).with(more)).id()
    }

    pub fn filtered(of: &str, filter: &str) -> String {
        format!(
            "/{of}?{}",
            url::form_urlencoded::Serializer::new(String::new()).append_pair("filter", filter).finish()
        )
    }

    #[track_caller]
    pub fn finds(&self, of: &str, filter: &str) -> Vec<String> {
        self.gets(&Self::filtered(of, filter))["Resources"].each("id")
    }

    /// Expects a status, with its `scimType` if it has one, and that nothing in the database changed.
    #[track_caller]
    pub fn is_refused(&self, request: &str, body: Value, expected: &str) -> String {
        let reply = self.client.database.as_ref().unwrap().unchanged_by(|| self.sends(request, &body));
        let verdict = format!("{} {}", reply.status, reply.body["scimType"].as_str().unwrap_or_default());
        assert_eq!(verdict.trim(), expected, "{request} {:.300}: {}", body.text(), reply.text);
        assert_eq!(reply.body["schemas"], json!(["urn:ietf:params:scim:api:messages:2.0:Error"]));
        assert_eq!(
            (reply.body["status"].text(), reply.header("content-type")),
            (reply.status.to_string(), "application/scim+json")
        );
        reply.body["detail"].text()
    }
}
