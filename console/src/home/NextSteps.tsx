import { Link } from "wouter";
import { NewProject } from "../project/NewProject";
import { Opener } from "../ui/Opener";

/** The two ways into a project that need nobody's invitation. */
export function NextSteps() {
  return (
    <>
      <Link className="button" href="/open">
        Browse open projects
      </Link>
      <Opener label="New project" className="primary">
        {(close) => <NewProject onClose={close} />}
      </Opener>
    </>
  );
}
