"""Invoices in workspaces. Each workspace is a project in Tenure, which decides who may do what there."""

import os
import uuid
from typing import Any

import httpx
from flask import Flask, abort, request
from standardwebhooks.webhooks import Webhook, WebhookVerificationError
from werkzeug.exceptions import HTTPException

from tenure_client import Client, GraphQLClientError, GraphQLClientGraphQLMultiError

Json = dict[str, Any]

app = Flask(__name__)
app.config["MAX_CONTENT_LENGTH"] = 1 << 20
service = {"Authorization": "Bearer " + os.environ["TENURE_SERVICE_SECRET"]}
http: Any = httpx.Client(headers=service, timeout=3)
tenure = Client(os.environ["TENURE_URL"] + "/graphql", http_client=http)
# Stands for your database. It holds no members and no roles.
invoices: dict[str, dict[str, Json]] = {}


def signed_in() -> str:
    """The user's id in Tenure. The header stands for your sign-in: trust it only from a proxy that sets it."""
    users = tenure.find_user(request.headers.get("X-Forwarded-Email") or abort(401, "Sign in.")).users
    return users.nodes[0].id if users and users.nodes else abort(403, "You have no account.")


def require(permission: str, workspace: str) -> str:
    user = signed_in()
    decision = tenure.check(permission, workspace, user).check_permission
    if decision is None or not decision.allowed:
        # The reason would tell a stranger which workspaces exist.
        app.logger.info("refused %s: %s", permission, decision and decision.reason)
        abort(403, f"This takes {permission}.")
    return user


def text(field: str) -> str:
    value = request.json.get(field) if isinstance(request.json, dict) else None
    return value if isinstance(value, str) else abort(400, f"Give a {field}.")


@app.post("/workspaces")
def create_workspace() -> tuple[Json, int]:
    key = str(uuid.uuid4())
    tenure.create_workspace(key, text("name"), signed_in())
    return {"key": key}, 201


@app.get("/workspaces")
def list_workspaces() -> Json:
    page = tenure.workspaces("invoice:read", signed_in(), request.args.get("after")).permitted_projects
    if page is None:
        abort(503)
    return {
        "workspaces": [{"key": it.external_id, "name": it.name} for it in page.nodes if it.external_id],
        "next": page.page_info.end_cursor if page.page_info.has_next_page else None,
    }


@app.get("/workspaces/<workspace>/invoices")
def list_invoices(workspace: str) -> list[Json]:
    require("invoice:read", workspace)
    return list(invoices.get(workspace, {}).values())


@app.post("/workspaces/<workspace>/invoices")
def create_invoice(workspace: str) -> tuple[Json, int]:
    owner = require("invoice:create", workspace)
    invoice = {"id": str(uuid.uuid4()), "subject": text("subject"), "status": "open", "owner": owner}
    invoices.setdefault(workspace, {})[invoice["id"]] = invoice
    return invoice, 201


@app.post("/workspaces/<workspace>/invoices/<invoice_id>/approve")
def approve_invoice(workspace: str, invoice_id: str) -> Json:
    require("invoice:approve", workspace)
    invoice = invoices.get(workspace, {}).get(invoice_id) or abort(404, "There is no such invoice.")
    invoice["status"] = "approved"
    return invoice


@app.post("/tenure-events")
def hear_of_a_change() -> Json:
    """Frees the invoices of someone who has lost access, for a colleague to take over."""
    secret = os.environ["TENURE_WEBHOOK_SECRET"]
    try:
        event = Webhook(secret).verify(request.data, dict(request.headers))["data"]
    except (WebhookVerificationError, ValueError):
        abort(401, "This is not from Tenure.")
    if event["project"] and event["user"]:
        workspace, user = event["project"]["externalId"], event["user"]["id"]
        theirs = [it for it in invoices.get(workspace, {}).values() if it["owner"] == user]
        # Events may come twice or out of order, so ask how things stand.
        decision = tenure.check("invoice:read", workspace, user).check_permission if theirs else None
        if decision and not decision.allowed:
            for invoice in theirs:
                invoice["owner"] = None
    return {}


@app.errorhandler(HTTPException)
def refused(error: HTTPException) -> tuple[Json, int]:
    return {"error": error.description}, error.code or 500


@app.errorhandler(GraphQLClientError)
@app.errorhandler(httpx.HTTPError)
def no_answer(error: Exception) -> tuple[Json, int]:
    """Without an answer nothing is allowed, and the user is not told that they may not."""
    if isinstance(error, GraphQLClientGraphQLMultiError):
        if (error.errors[0].extensions or {}).get("code") == "BAD_USER_INPUT":
            return {"error": error.errors[0].message}, 400
    app.logger.error("Tenure gave no answer: %s", error)
    return {"error": "Access cannot be checked right now. Try again."}, 503
