import type { ReactNode } from "react";
import { graphql } from "../gql";
import type { TrailEventFragment } from "../gql/graphql";
import { nameOf } from "../ui/words";
import { Name } from "./Name";
import { sentenceFor } from "./sentences";

graphql(`
  fragment TrailEvent on AuditEvent {
    id
    at
    action
    comment
    viaSupport
    subjectId
    projectId
    serviceAccountId
    actor {
      ...Person
    }
    user {
      ...Person
    }
    serviceAccount {
      id
      name
    }
    project {
      id
      name
    }
    changes {
      field
      before
      after
    }
  }
`);

/** What an event called its subject, which is all that is left of one that was deleted. */
function recordedName({ changes }: TrailEventFragment) {
  const change = changes.find(({ field }) => ["name", "title", "licensePlate"].includes(field));
  return change?.after ?? change?.before ?? undefined;
}

function actorOf({ actor, serviceAccount, serviceAccountId }: TrailEventFragment) {
  if (actor) return nameOf(actor);
  return serviceAccount?.name ?? (serviceAccountId ? "A service, since deleted," : "Someone");
}

function templateOf({ action, actor, user, projectId, changes }: TrailEventFragment) {
  // Some actions record several kinds of thing under one name.
  if (action === "importInvitations" && !projectId) return sentenceFor("userCreated");
  const isToken = !projectId && changes.some(({ field }) => field === "userId");
  if (isToken && (action === "init" || action === "demo")) return sentenceFor("token");

  const sentence = sentenceFor(action);
  if (!actor || actor.id !== user?.id || !sentence.startsWith("{actor}")) return sentence;
  return sentence.replace(/(?:an?|the) ([a-z -]+) of \{user\}/, "their own $1").replace("{user}", "themself");
}

export function Sentence({ event }: { event: TrailEventFragment }) {
  const sentence = templateOf(event);
  const someone = sentence.startsWith("{user}") ? "A former user" : "a former user";
  const names: Record<string, ReactNode> = {
    actor: actorOf(event),
    user: event.user ? nameOf(event.user) : someone,
    project: event.project?.name ?? "a deleted project",
    subject: <Name id={event.subjectId} fallback={recordedName(event)} />,
  };
  // Splitting on a group leaves the names at the odd places.
  return sentence
    .split(/\{(\w+)\}/)
    .map((part, place) => (place % 2 ? <strong key={place}>{names[part]}</strong> : part));
}
