import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { print, type FormattedExecutionResult } from "graphql";
import { graphql } from "../gql";
import type { CreateAccessProfileInput, InviteUserInput } from "../gql/graphql";
import { emailOf, type Account, type Server } from "./server";

const CREATE_PROJECT = graphql(`
  mutation CreateProject($name: String!) {
    createProject(input: { name: $name }) {
      project {
        id
      }
    }
  }
`);

const INVITE = graphql(`
  mutation Invite($input: InviteUserInput!) {
    inviteUser(input: $input) {
      profile {
        id
      }
    }
  }
`);

const ACCEPT = graphql(`
  mutation Accept($id: ID!) {
    acceptInvitation(input: { id: $id }) {
      profile {
        id
      }
    }
  }
`);

const BLOCK = graphql(`
  mutation Block($id: ID!) {
    blockProfile(input: { id: $id }) {
      profile {
        id
      }
    }
  }
`);

const USER_ID = graphql(`
  query UserId {
    viewer {
      user {
        id
      }
    }
  }
`);

const CREATE_USER = graphql(`
  mutation CreateUser($email: String!) {
    createUser(input: { email: $email }) {
      user {
        id
      }
    }
  }
`);

const BLOCK_USER = graphql(`
  mutation BlockUser($id: ID!) {
    blockUser(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

const CREATE_ACCESS_PROFILE = graphql(`
  mutation CreateAccessProfile($input: CreateAccessProfileInput!) {
    createAccessProfile(input: $input) {
      accessProfile {
        id
      }
    }
  }
`);

const MEMBERS = graphql(`
  query Members($id: ID!) {
    project(id: $id) {
      profiles(first: 100) {
        totalCount
        nodes {
          role
          isActive
          accessStart
          accessEnd
          user {
            email
          }
        }
      }
    }
  }
`);

type Terms = Partial<Pick<InviteUserInput, "role" | "accessStart" | "accessEnd">>;

/** Sets the scene and checks the outcome, past the browser. Ada runs the projects, Olivia the organization. */
export class Api {
  constructor(private readonly server: Server) {}

  async createProject(name: string) {
    return (await this.send("ada", CREATE_PROJECT, { name })).createProject!.project.id;
  }

  async invite(projectId: string, email: string, terms: Terms = {}) {
    const input: InviteUserInput = { projectId, email, role: "PROJECT_PARTICIPANT", ...terms };
    return (await this.send("ada", INVITE, { input })).inviteUser!.profile.id;
  }

  async accept(account: Account, id: string) {
    await this.send(account, ACCEPT, { id });
  }

  /** Invites and accepts. */
  async join(projectId: string, account: Account, terms?: Terms) {
    const id = await this.invite(projectId, emailOf(account), terms);
    await this.accept(account, id);
    return id;
  }

  async block(id: string) {
    await this.send("ada", BLOCK, { id });
  }

  async userId(account: Account) {
    return (await this.send(account, USER_ID, {})).viewer!.user.id;
  }

  async createUser(email: string) {
    return (await this.send("olivia", CREATE_USER, { email })).createUser!.user.id;
  }

  async blockUser(account: Account) {
    await this.send("olivia", BLOCK_USER, { id: await this.userId(account) });
  }

  async createAccessProfile(input: CreateAccessProfileInput) {
    return (await this.send("olivia", CREATE_ACCESS_PROFILE, { input })).createAccessProfile!.accessProfile!
      .id;
  }

  async members(id: string) {
    return (await this.send("ada", MEMBERS, { id })).project!.profiles!;
  }

  async activeEmails(projectId: string) {
    const { nodes } = await this.members(projectId);
    return nodes.flatMap(({ isActive, user }) => (isActive ? user.email : [])).sort();
  }

  async send<Data, Variables>(
    account: Account,
    document: TypedDocumentNode<Data, Variables>,
    variables: Variables,
  ) {
    const response = await fetch(`${this.server.url}/graphql`, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        authorization: `Bearer ${this.server.secretOf(account)}`,
      },
      body: JSON.stringify({ query: print(document), variables }),
    });
    const { data, errors } = (await response.json()) as FormattedExecutionResult<Data>;
    if (errors || !data) throw new Error(JSON.stringify(errors));
    return data;
  }
}
