import { Link, Redirect, Route, Switch, useLocation } from "wouter";
import { AdminArea } from "../admin/AdminArea";
import { useSession } from "../api/session";
import { useProfileChanges } from "../api/useProfileChanges";
import { useViewer } from "../api/useViewer";
import { History } from "../home/History";
import { Home } from "../home/Home";
import { ProjectPage } from "../project/ProjectPage";
import { Pending } from "../ui/Refusal";
import { nameOf } from "../ui/words";
import { SignOut } from "./SignOut";

export function Shell() {
  const { isPinned } = useSession();
  const { user, role, isAdmin, error } = useViewer();
  const [path] = useLocation();
  useProfileChanges();
  const current = (here: boolean) => (here ? "page" : undefined);

  return (
    <>
      <header className="top">
        <span className="brand">
          <img src="icon.svg" alt="" width={26} height={26} /> Tenure
        </span>
        <nav aria-label="Main">
          <Link href="/" aria-current={current(path === "/" || path.startsWith("/projects"))}>
            Projects
          </Link>
          <Link href="/history" aria-current={current(path === "/history")}>
            History
          </Link>
          {isAdmin && (
            <Link href="/admin" aria-current={current(path.startsWith("/admin"))}>
              Admin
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
              // Not nested: links and routes within it are written in full, as `/admin/people`.
              <Route path="/admin/*?">
                <AdminArea />
              </Route>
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
