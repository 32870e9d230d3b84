import { useSession } from "../api/session";
import { Invitations } from "./Invitations";
import { NextSteps } from "./NextSteps";
import { Projects } from "./Projects";

export function Home() {
  const { isPinned } = useSession();
  return (
    <>
      <title>My projects · Tenure</title>
      <div className="row">
        <h1 className="grow">My projects</h1>
        {!isPinned && (
          <div className="row">
            <NextSteps />
          </div>
        )}
      </div>
      <Invitations />
      <Projects />
    </>
  );
}
