import type { ApolloClient } from "@apollo/client";
import { graphql } from "../../gql";
import type { PersonFragment } from "../../gql/graphql";
import { saveFile } from "../../ui/saveFile";

const CREATE_CODE = graphql(`
  mutation AdminCreatePasswordLink($id: ID!) {
    createPasswordCode(input: { id: $id }) {
      link
    }
  }
`);

const SEND_LINKS = graphql(`
  mutation AdminSendPasswordLinks($userIds: [ID!]!) {
    sendPasswordLinks(input: { userIds: $userIds }) {
      queued
    }
  }
`);

const MOST_IN_ONE_SENDING = 1000;

export interface MadeLink {
  person: PersonFragment;
  link: string;
}

export async function makeLink(client: ApolloClient, person: PersonFragment): Promise<MadeLink> {
  const { data } = await client.mutate({
    mutation: CREATE_CODE,
    variables: { id: person.id },
    errorPolicy: "none",
  });
  return { person, link: data.createPasswordCode!.link };
}

/** Returns how many mails are on their way. */
export async function sendLinks(client: ApolloClient, people: PersonFragment[]) {
  let queued = 0;
  for (let start = 0; start < people.length; start += MOST_IN_ONE_SENDING) {
    const userIds = people.slice(start, start + MOST_IN_ONE_SENDING).map(({ id }) => id);
    const { data } = await client.mutate({
      mutation: SEND_LINKS,
      variables: { userIds },
      errorPolicy: "none",
    });
    queued += data.sendPasswordLinks!.queued;
  }
  return queued;
}

/** The apostrophe keeps a spreadsheet from taking a name for a formula. */
const cell = (text?: string | null) => `"${(text ?? "").replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;

/** For a mail merge. */
export function download(links: MadeLink[]) {
  const rows = links.map(({ person, link }) =>
    [person.email, person.firstName, person.lastName, link].map(cell).join(),
  );
  const text = ["\uFEFFemail,first_name,last_name,link", ...rows, ""].join("\r\n");
  saveFile(text, "password-links.csv");
}
