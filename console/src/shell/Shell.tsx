import { useQuery } from "@apollo/client/react";
import { Link, Redirect, Route, Switch, useLocation } from "wouter";
import { AccessProfileList } from "../access-profiles/AccessProfileList";
import { AccessProfilePage } from "../access-profiles/AccessProfilePage";
import { Editor } from "../access-profiles/Editor";
import { useSession } from "../api/session";
import { useProfileChanges } from "../api/useProfileChanges";
import { graphql } from "../gql";
import { History } from "../home/History";
import { Home } from "../home/Home";
import { ProjectPage } from "../project/ProjectPage";
import { Pending } from "../ui/Refusal";
import { nameOf } from "../ui/words";
import { SignOut } from "./SignOut";

const ME = graphql(`
  query Me {
    viewer {
      user {
        ...Person
        role
        organization {
          id
          name
        }
      }
    }
  }
`);

export function Shell() {
  const { isPinned } = useSession();
  const { data, previousData, error } = useQuery(ME);
  const [path] = useLocation();
  useProfileChanges();

  const user = (data ?? previousData)?.viewer?.user;
  // A pinned secret leaves the global role behind.
  const role = isPinned ? "USER" : user?.role;
  const isAdmin = role === "ORGANIZATION_ADMIN" || role === "SUPER_ADMIN";
  const current = (here: boolean) => (here ? "page" : undefined);

  return (
    <>
      <header className="top">
        <span className="brand">
          <img src="/icon.svg" alt="" width={26} height={26} /> Tenure
        </span>
        <nav aria-label="Main">
          <Link href="/" aria-current={current(path === "/" || path.startsWith("/projects"))}>
            Projects
          </Link>
          <Link href="/history" aria-current={current(path === "/history")}>
            History
          </Link>
          {isAdmin && (
            <Link href="/access-profiles" aria-current={current(path.startsWith("/access-profiles"))}>
              Access profiles
            </Link>
          )}
        </nav>
        {user && (
          <span className="muted">
            {nameOf(user)} · {user.organization?.name}
          </span>
        )}
        <SignOut />
      </header>
      <main className="page stack">
        {isPinned && (
          <p className="notice">This session holds one profile. Sign in again to take up another.</p>
        )}
        {user ? (
          <Switch>
            <Route path="/">
              <Home />
            </Route>
            <Route path="/history">
              <History withType={role === "SUPER_ADMIN"} />
            </Route>
            <Route path="/projects/:id">{({ id }) => <ProjectPage key={id} id={id} />}</Route>
            {isAdmin && (
              <>
                <Route path="/access-profiles">
                  <AccessProfileList />
                </Route>
                <Route path="/access-profiles/new">
                  <Editor organizationId={user.organization?.id} />
                </Route>
                <Route path="/access-profiles/:id">
                  {({ id }) => <AccessProfilePage key={id} id={id} />}
                </Route>
              </>
            )}
            <Redirect href="/" replace />
          </Switch>
        ) : (
          <Pending error={error} />
        )}
      </main>
    </>
  );
}
